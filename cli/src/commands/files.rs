//! Reads and writes the user's files, and keeps every output from replacing an input.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use encoding_rs::UTF_8;
use same_file::Handle;

use crate::export::signed::{self, SignedFile};

/// Far more than any wiring or dialogue takes.
const MOST_TEXT_BYTES: u64 = 1 << 20;

/// Reads a small file. A byte order mark is honoured, and bytes that are not UTF-8 are replaced.
pub fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_TEXT_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MOST_TEXT_BYTES, "the file is over 1 MiB: is it the right one?");
    Ok(UTF_8.decode(&bytes).0.into_owned())
}

/// Writes generated files into a folder. If one would replace anything but an untouched file from an
/// earlier export, it writes none.
pub fn write_signed(folder: &Path, files: &[SignedFile]) -> Result<()> {
    for path in files.iter().map(|file| folder.join(&file.path)) {
        let is_ours =
            || path.is_file() && read_text(&path).is_ok_and(|it| signed::is_untouched(&it));
        ensure!(
            path.symlink_metadata().is_err() || is_ours(),
            "{} is not as an export left it, so nothing was written; move it away, or give another \
             --out or --prefix",
            path.display()
        );
    }
    for file in files {
        let path = folder.join(&file.path);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).with_context(|| format!("cannot make {}", parent.display()))?;
        OutputFile(path).write(&file.text)?;
    }
    Ok(())
}

/// The ordinary files that a command reads, standard input among them. They are compared by
/// identity, so a link or another spelling of a path is the same file.
pub struct Inputs(Vec<Handle>);

impl Inputs {
    /// Fails if standard output has been redirected to one of the files.
    pub fn new(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        let is_ordinary = |file: &Handle| file.as_file().metadata().is_ok_and(|it| it.is_file());
        let named = paths.into_iter().filter_map(|path| ordinary_file(path.as_ref()));
        let files: Vec<_> = named.chain(Handle::stdin().ok().filter(is_ordinary)).collect();
        ensure!(
            !Handle::stdout().is_ok_and(|output| files.contains(&output)),
            "standard output goes to one of the input files; send it to another"
        );
        Ok(Self(files))
    }

    /// A file to write later. Ask before the work begins, so that a refusal loses none of it.
    pub fn output(&self, path: &Path) -> Result<OutputFile> {
        ensure!(
            ordinary_file(path).is_none_or(|file| !self.0.contains(&file)),
            "{} is one of the input files; give the output another name",
            path.display()
        );
        Ok(OutputFile(path.into()))
    }
}

/// Opening a named pipe would wait for its other end, so only an ordinary file is opened.
fn ordinary_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// A path that is known to be no input.
pub struct OutputFile(PathBuf);

impl OutputFile {
    pub fn write(&self, text: &str) -> Result<()> {
        fs::write(&self.0, text).with_context(|| format!("cannot write {}", self.0.display()))
    }
}
