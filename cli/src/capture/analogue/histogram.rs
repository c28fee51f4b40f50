//! Finds the low and the high level of a channel, in constant memory.

/// The bins on each side of 0 V.
const HALF: usize = 2048;
/// Instruments write a huge number where the signal is out of their range.
const LARGEST_READING: f32 = 1e6;
/// Up to this many samples at each extreme may be spikes.
const SPIKES: u64 = 8;

/// The volts at which a line rests.
#[derive(Clone, Copy, Debug, Default)]
pub struct Levels {
    pub low: f32,
    pub high: f32,
}

impl Levels {
    pub fn swing(self) -> f32 {
        self.high - self.low
    }

    /// Whether low and high are further apart than the noise on a line that never moves.
    pub fn are_distinct(self) -> bool {
        self.swing() >= 0.2 && self.low < 0.7 * self.high
    }
}

#[derive(Clone)]
pub struct Histogram {
    counts: Vec<u64>,
    /// It doubles whenever a reading falls outside the bins.
    volts_per_bin: f32,
}

#[derive(Clone, Copy)]
struct Bin {
    volts: f32,
    count: u64,
}

impl Default for Histogram {
    fn default() -> Self {
        Self { counts: vec![0; 2 * HALF], volts_per_bin: 1.0 / 1024.0 }
    }
}

impl Histogram {
    pub fn add(&mut self, volts: f32) {
        if volts.is_nan() || volts.abs() > LARGEST_READING {
            return;
        }
        while volts.abs() >= (HALF - 1) as f32 * self.volts_per_bin {
            self.widen();
        }
        self.counts[(volts / self.volts_per_bin + HALF as f32) as usize] += 1;
    }

    fn widen(&mut self) {
        let narrow = std::mem::replace(&mut self.counts, vec![0; 2 * HALF]);
        for (bin, count) in narrow.into_iter().enumerate() {
            self.counts[HALF / 2 + bin / 2] += count;
        }
        self.volts_per_bin *= 2.0;
    }

    /// Splits the readings in two where they differ most, and takes the median of each part.
    pub fn levels(&self) -> Levels {
        let bins = self.without_spikes();
        let (lower, upper) = bins.split_at(best_split(&bins));
        let high = median(upper).unwrap_or(0.0);
        Levels { low: median(lower).unwrap_or(high), high }
    }

    fn without_spikes(&self) -> Vec<Bin> {
        let volts = |bin: usize| (bin as f32 - HALF as f32 + 0.5) * self.volts_per_bin;
        let used = self.counts.iter().enumerate().filter(|&(_, &count)| count > 0);
        let mut bins: Vec<_> = used.map(|(bin, &count)| Bin { volts: volts(bin), count }).collect();
        let spikes = SPIKES.min(self.counts.iter().sum::<u64>() / 200);
        let count_spikes = |from_extreme: &mut dyn Iterator<Item = &Bin>| {
            let mut samples = 0;
            let are_few = |bin: &&Bin| {
                samples += bin.count;
                samples <= spikes
            };
            from_extreme.take_while(are_few).count()
        };
        bins.truncate(bins.len() - count_spikes(&mut bins.iter().rev()));
        bins.drain(..count_spikes(&mut bins.iter()));
        bins
    }
}

/// Otsu's method. The bins are weighted by the logarithm of their counts: a line is idle nearly
/// all the time, and the noise on that level would otherwise outweigh the other level.
fn best_split(bins: &[Bin]) -> usize {
    let weight = |bin: &Bin| (bin.count as f64).ln_1p();
    let moment = |bin: &Bin| weight(bin) * f64::from(bin.volts);
    let all_weight: f64 = bins.iter().map(weight).sum();
    let all_moment: f64 = bins.iter().map(moment).sum();
    let (mut lower_weight, mut lower_moment) = (0.0, 0.0);
    let separations = (1..bins.len()).map(|split| {
        lower_weight += weight(&bins[split - 1]);
        lower_moment += moment(&bins[split - 1]);
        let upper_weight = all_weight - lower_weight;
        let distance = (all_moment - lower_moment) / upper_weight - lower_moment / lower_weight;
        (split, lower_weight * upper_weight * distance.powi(2))
    });
    separations.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(split, _)| split)
}

fn median(bins: &[Bin]) -> Option<f32> {
    let total: u64 = bins.iter().map(|bin| bin.count).sum();
    let mut samples = 0;
    let middle = bins.iter().find(|bin| {
        samples += bin.count;
        2 * samples >= total
    });
    middle.map(|bin| bin.volts)
}

#[cfg(test)]
mod tests {
    use super::{Histogram, Levels};

    /// Each part is a level and a number of samples. They get ±0.15 V of noise.
    fn levels(parts: &[(f32, usize)]) -> Levels {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut histogram = Histogram::default();
        for &(volts, count) in parts {
            (0..count).for_each(|_| histogram.add(volts + 0.15 * (rng.f32() - rng.f32())));
        }
        histogram.levels()
    }

    #[test]
    fn levels_are_found_despite_long_idling_and_spikes() {
        for parts in [
            &[(0.1, 500), (3.3, 500)][..],
            &[(0.1, 40), (3.3, 400_000)],
            &[(0.1, 400_000), (3.3, 40)],
            &[(0.1, 900), (3.3, 900), (40.0, 3), (-25.0, 3), (9.9e37, 50), (f32::NAN, 50)],
        ] {
            let Levels { low, high } = levels(parts);
            assert!((low - 0.1).abs() < 0.05 && (high - 3.3).abs() < 0.05, "{parts:?}");
        }
    }

    #[test]
    fn noise_alone_is_one_level() {
        for parts in [&[(5.0, 10_000)][..], &[(0.0, 10_000)], &[(5.0, 1)], &[]] {
            assert!(!levels(parts).are_distinct(), "{parts:?}");
        }
    }
}
