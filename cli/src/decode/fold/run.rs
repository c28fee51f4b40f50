//! What a folded stream is made of.

/// An item or a group, and how often it comes in a row.
#[derive(Debug)]
pub struct Run<T> {
    pub body: Body<T>,
    /// The fewest and the most times. They differ if the run is in a group that repeats.
    pub fewest: u64,
    pub most: u64,
    /// When its last repeat ends.
    pub until: i128,
}

#[derive(Debug)]
pub enum Body<T> {
    Item(T),
    Group(Vec<Run<T>>),
}

impl<T: PartialEq> Run<T> {
    pub(super) fn once(body: Body<T>, until: i128) -> Self {
        Self { body, fewest: 1, most: 1, until }
    }

    /// Whether the two are the same, apart from how often their parts repeat.
    pub(super) fn matches(&self, other: &Self) -> bool {
        match (&self.body, &other.body) {
            (Body::Item(a), Body::Item(b)) => a == b,
            (Body::Group(a), Body::Group(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.matches(b))
            }
            _ => false,
        }
    }

    /// Widens the counts of the parts so that they cover those of a matching body.
    fn cover(&mut self, other: Body<T>) {
        let (Body::Group(parts), Body::Group(others)) = (&mut self.body, other) else { return };
        for (part, other) in parts.iter_mut().zip(others) {
            part.fewest = part.fewest.min(other.fewest);
            part.most = part.most.max(other.most);
            part.cover(other.body);
        }
    }

    /// Takes in one more repeat, given as its parts.
    pub(super) fn repeat(&mut self, mut parts: Vec<Self>) {
        self.until = parts[parts.len() - 1].until;
        if parts.len() == 1 {
            let same = parts.remove(0);
            self.fewest += same.fewest;
            self.most += same.most;
            self.cover(same.body);
        } else {
            self.fewest += 1;
            self.most += 1;
            self.cover(Body::Group(parts));
        }
    }
}
