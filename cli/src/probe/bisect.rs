//! Finds where several things are at once, by halving.

use itertools::Itertools;

/// The places where each of several things may still be. All of them are halved by one question,
/// so six questions find any number of things among 64 places.
#[derive(Clone)]
pub struct Bisection<T>(Vec<Vec<T>>);

impl<T: Copy + PartialEq> Bisection<T> {
    pub fn new(things: usize, places: impl Iterator<Item = T>) -> Self {
        Self(vec![places.collect(); things])
    }

    /// The places to light next, or `None` when all things are found.
    pub fn next_lit(&self) -> Option<Vec<T>> {
        let lit = self.0.iter().flat_map(|places| places.iter().step_by(2));
        self.0.iter().any(|places| places.len() > 1).then(|| lit.copied().collect())
    }

    /// Takes the things that the user saw lit.
    pub fn narrow(&mut self, lit: &[usize]) {
        for (thing, places) in self.0.iter_mut().enumerate() {
            let first = if lit.contains(&thing) { 0 } else { 1 };
            *places = places.iter().skip(first).step_by(2).copied().collect();
        }
    }

    /// The things for which too few places are left to give each its own.
    pub fn crowded(&self) -> Vec<usize> {
        let rivals = |places: &Vec<T>| self.0.iter().filter(|other| *other == places).count();
        self.0.iter().positions(|places| rivals(places) > places.len()).collect()
    }

    /// The place of each thing, or `None` if the answers leave it none.
    pub fn places(&self) -> impl Iterator<Item = Option<T>> {
        self.0.iter().map(|places| places.iter().copied().exactly_one().ok())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_questions_place_things_among_eight() {
        let truth = [5, 0, 6];
        let mut bisection = Bisection::new(truth.len(), 0..8);
        for _ in 0..3 {
            let lit = bisection.next_lit().unwrap();
            bisection.narrow(&truth.iter().positions(|place| lit.contains(place)).collect_vec());
            assert!(bisection.crowded().is_empty());
        }
        assert_eq!(bisection.next_lit(), None);
        itertools::assert_equal(bisection.places(), truth.map(Some));
    }

    #[test]
    fn three_things_do_not_fit_two_places() {
        let mut bisection = Bisection::new(4, 0..4);
        bisection.narrow(&[0, 1, 3]);
        assert_eq!(bisection.crowded(), [0, 1, 3]);
    }
}
