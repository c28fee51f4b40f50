//! The zip archive of a session, and the streams of samples that are spread over its members.

use std::io::Read;
use std::ops::ControlFlow;

use anyhow::{Context, Result, bail, ensure};
use zip::ZipArchive;

use crate::capture::input::{Input, read_up_to};
use crate::capture::limited::Limited;
use crate::capture::limits;

pub const HOW_TO_EXPORT_FROM_LOGIC: &str =
    "in Logic, choose File > Export Data, select the digital channels, and export them as CSV";

const SAMPLES_PER_BLOCK: usize = 1 << 14;

#[derive(Clone)]
pub struct Archive {
    zip: ZipArchive<Limited<Input>>,
    max_gib: u32,
}

/// The samples of all the digital channels, or of one analogue channel.
#[derive(Clone)]
pub struct Stream {
    archive: Archive,
    /// The members that hold the samples, in order.
    chunks: Vec<usize>,
    /// The bytes in a sample.
    pub unit_size: usize,
}

impl Archive {
    pub fn open(input: Input, max_gib: u32) -> Result<Self> {
        let (input, allowance) = Limited::new(input, "its directory", limits::ZIP_DIRECTORY_MIB);
        let zip = ZipArchive::new(input).context("the zip archive is damaged or cut short")?;
        allowance.lift();
        Ok(Self { zip, max_gib })
    }

    pub fn metadata(&mut self) -> Result<String> {
        let has = |name| self.zip.index_for_name(name).is_some();
        if has("meta.json") {
            bail!(
                "this is a Saleae .sal file, whose format is not public; {HOW_TO_EXPORT_FROM_LOGIC}"
            );
        }
        ensure!(
            !has("[Content_Types].xml") && !has("mimetype"),
            "this is a spreadsheet; save it as CSV"
        );
        ensure!(
            has("metadata") || !has("header"),
            "this is a DSView session (.dsl); in DSView, choose File > Export, and export it as CSV"
        );
        ensure!(has("metadata"), "this zip archive is not a PulseView session; unpack it first");
        let most = limits::TEXT_MIB << 20;
        let metadata =
            read_up_to(self.zip.by_name("metadata")?, most).context("the session is damaged")?;
        ensure!(
            (metadata.len() as u64) < most,
            "the list of channels is longer than the limit of {} MiB",
            limits::TEXT_MIB
        );
        Ok(String::from_utf8_lossy(&metadata).into_owned())
    }

    /// The members named `prefix-1`, `prefix-2` and so on or, in old sessions, just `prefix`.
    pub fn stream(mut self, prefix: &str, unit_size: usize) -> Result<Stream> {
        let numbered = format!("{prefix}-");
        let count = self.zip.file_names().filter(|name| name.starts_with(&numbered)).count();
        let names: Vec<_> = match count {
            0 => vec![prefix.into()],
            _ => (1..=count).map(|number| format!("{numbered}{number}")).collect(),
        };
        let mut chunks = Vec::new();
        let mut size = 0_u64;
        for name in names {
            let chunk = self.zip.index_for_name(&name);
            let chunk =
                chunk.with_context(|| format!("the session lacks its samples in {name:?}"))?;
            size = size.saturating_add(self.zip.by_index_raw(chunk)?.size());
            chunks.push(chunk);
        }
        ensure!(
            size <= u64::from(self.max_gib) << 30,
            "the session expands to more than the limit of {} GiB; --max-size raises it",
            self.max_gib
        );
        Ok(Stream { archive: self, chunks, unit_size })
    }
}

impl Stream {
    /// Gives `each` the samples in blocks. A sample may be split between two chunks.
    pub fn read_blocks(mut self, mut each: impl FnMut(&[u8]) -> ControlFlow<()>) -> Result<()> {
        let mut block = vec![0; SAMPLES_PER_BLOCK * self.unit_size];
        let mut filled = 0;
        for &chunk in &self.chunks {
            let mut chunk = self.archive.zip.by_index(chunk)?;
            let mut left = chunk.size();
            loop {
                let count = chunk.read(&mut block[filled..]).context("the session is damaged")?;
                if count == 0 {
                    break;
                }
                left = left
                    .checked_sub(count as u64)
                    .context("the session expands to more than the size that it states")?;
                filled += count;
                let whole = filled - filled % self.unit_size;
                if each(&block[..whole]).is_break() {
                    return Ok(());
                }
                block.copy_within(whole..filled, 0);
                filled -= whole;
            }
        }
        ensure!(filled == 0, "the file is cut short");
        Ok(())
    }
}
