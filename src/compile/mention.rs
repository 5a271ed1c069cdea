//! Names as values: the text that a written name has in one round, with the place where it stands.

use std::borrow::Cow;

use super::Location;
use super::faults::did_you_mean;
use crate::syntax::{Hint, Span, show_name, stem_of};

#[derive(Clone, Debug)]
pub(super) struct Mention<'t> {
    pub(super) name: Cow<'t, str>,
    /// With its index.
    pub(super) location: Location,
    pub(super) stem: Span,
}

impl<'t> Mention<'t> {
    #[inline]
    pub(super) fn plain(name: impl Into<Cow<'t, str>>, location: Location) -> Self {
        Self {
            name: name.into(),
            location,
            stem: location.span,
        }
    }

    pub(super) fn is_indexed(&self) -> bool {
        self.stem != self.location.span
    }

    pub(super) fn shown(&self) -> String {
        show_name(&self.name)
    }

    /// The members that its family does have, or the name or stem that it is a misspelling of.
    pub(super) fn did_you_mean<'c>(
        &self,
        candidates: impl Iterator<Item = &'c str> + Clone,
    ) -> Option<Hint> {
        const MOST_CANDIDATES: usize = 200_000;
        let (stem, candidates) = (stem_of(&self.name), candidates.take(MOST_CANDIDATES));
        let mut family = candidates
            .clone()
            .filter(|it| it.starts_with(stem) && stem_of(it) == stem);
        match (family.next().map(show_name), family.last().map(show_name)) {
            (Some(first), Some(last)) => Some(Hint::new(format!("there are {first} to {last}"))),
            (Some(only), None) => Some(Hint::new(format!("there is only {only}"))),
            _ if self.is_indexed() => did_you_mean(stem, self.stem, candidates.map(stem_of)),
            _ => did_you_mean(&self.name, self.stem, candidates),
        }
    }
}

/// Writes a name's index after its stem.
#[inline]
pub(super) fn push_index(name: &mut String, values: &[i64]) {
    for (at, &value) in values.iter().enumerate() {
        name.push(if at == 0 { '[' } else { ',' });
        if value < 0 {
            name.push('-');
        }
        // `write!` would take a third of the time that a looped transition does.
        let (mut digits, mut first, mut rest) = ([0; 20], 20, value.unsigned_abs());
        while rest > 0 || first == digits.len() {
            first -= 1;
            (digits[first], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        name.extend(
            digits[first..]
                .iter()
                .map(|&digit| char::from(digit & 0x7f)),
        );
    }
    name.push(']');
}
