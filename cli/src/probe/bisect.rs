//! Finds where several things are at once, by halving.

use itertools::Itertools;

/// The places where each of several things may still be. All of them are halved by one question,
/// so six questions find any number of things among 64 places.
pub struct Bisection<T>(Vec<Vec<T>>);

impl<T: Copy> Bisection<T> {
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
            let first = usize::from(!lit.contains(&thing));
            *places = places.iter().skip(first).step_by(2).copied().collect();
        }
    }

    /// The place of each thing, or `None` if the answers leave it none.
    pub fn places(&self) -> impl Iterator<Item = Option<T>> {
        self.0.iter().map(|places| places.iter().copied().exactly_one().ok())
    }
}
