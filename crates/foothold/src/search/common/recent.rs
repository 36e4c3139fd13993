//! A list of replies in which the most recently useful comes first, as it is the likeliest to be useful again.

use std::collections::VecDeque;

use crate::run::Running;

pub(crate) struct Recent<T> {
    replies: VecDeque<T>,
    capacity: usize,
}

impl<T> Recent<T> {
    /// Past `capacity`, the least recently useful reply is forgotten.
    pub fn new(capacity: usize) -> Self {
        Self { replies: VecDeque::new(), capacity }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        self.replies.iter()
    }

    /// Moves the reply that `is_it` to the front, or else adds a `new` one there.
    pub fn put_first(&mut self, is_it: impl Fn(&T) -> bool, new: impl FnOnce() -> T) -> &T {
        let known = self.replies.iter().position(is_it).and_then(|index| self.replies.remove(index));
        self.replies.truncate(self.capacity - 1);
        self.replies.push_front(known.unwrap_or_else(new));
        &self.replies[0]
    }

    /// The reply that wins most, or the first that wins enough, and what it wins. It moves to the front.
    #[inline]
    pub fn strongest<W: PartialOrd + Copy>(
        &mut self,
        mut value: impl FnMut(&T) -> Running<W>,
        is_enough: impl Fn(W) -> bool,
    ) -> Running<(&T, W)> {
        let mut strongest: Option<(usize, W)> = None;
        for (index, reply) in self.replies.iter().enumerate() {
            let won = value(reply)?;
            if strongest.is_none_or(|(_, most)| won > most) {
                strongest = Some((index, won));
            }
            if is_enough(won) {
                break;
            }
        }
        let (index, most) = strongest.expect("every list starts with a reply");
        let reply = self.replies.remove(index).expect("it was just valued");
        self.replies.push_front(reply);
        Ok((&self.replies[0], most))
    }
}
