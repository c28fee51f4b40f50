//! Reads several sources side by side, in the order of their times.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::thread;

use anyhow::{Result, ensure};
use tm16xx_driver::sim::Sample;

/// How many changes one source may be ahead of the others.
const QUEUE: usize = 4096;

pub type Changes<'a> = &'a mut dyn FnMut(Sample) -> ControlFlow<()>;

/// Each reader gives the changes of its own bits, and returns the time up to which its last levels
/// hold. Changes at the same time become one sample.
///
/// A reader calls its sink from a loop of its own, so each needs a thread.
pub fn merge(
    mut readers: Vec<impl FnOnce(Changes) -> Result<u64> + Send>,
    sink: Changes,
) -> Result<()> {
    if readers.len() == 1 {
        return readers.remove(0)(sink).map(drop);
    }
    thread::scope(|scope| {
        let mut feeds = Vec::new();
        for read in readers {
            let (sender, changes) = mpsc::sync_channel(QUEUE);
            let mut send = move |sample| match sender.send(sample) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            };
            let thread = scope.spawn(move || read(&mut send));
            feeds.push((changes.into_iter().peekable(), Some(thread), Sample::default()));
        }
        let mut end_ns = u64::MAX;
        loop {
            for (changes, thread, _) in &mut feeds {
                if let Some(ended) = thread.take_if(|_| changes.peek().is_none()) {
                    end_ns = end_ns.min(ended.join().expect("a reader does not panic")?);
                }
            }
            let next = feeds.iter_mut().filter_map(|(changes, ..)| Some(changes.peek()?.time_ns));
            let Some(time_ns) = next.min() else { return Ok(()) };
            // The channels of one recording may end a few samples apart.
            ensure!(
                time_ns <= end_ns.saturating_add(end_ns / 50),
                "one channel ends before the others: is its file cut short, or from another recording?"
            );
            let mut sample = Sample { time_ns, high: 0, low: 0 };
            for (changes, _, levels) in &mut feeds {
                *levels = changes.next_if(|change| change.time_ns == time_ns).unwrap_or(*levels);
                sample.high |= levels.high;
                sample.low |= levels.low;
            }
            if time_ns <= end_ns && sink(sample).is_break() {
                return Ok(());
            }
        }
    })
}
