//! Works out the names that a written name stands for, in the statement that is being built.

use smallvec::SmallVec;

use super::builder::{Builder, NAME_WORK};
use super::mention::{Mention, push_index};
use super::{Diagnostic, Location};
use crate::automata::Interrupt;
use crate::syntax::tree::Name;
use crate::syntax::{Hint, Span, read_name};

impl<'a> Builder<'a, '_> {
    pub(super) fn at(&self, span: Span) -> Location {
        self.context.site.file.at(span)
    }

    /// Visits each name, the last index running fastest. After an error there is none.
    #[inline]
    pub(super) fn each_name(
        &mut self,
        written: &Name,
        mut visit: impl FnMut(&mut Self, &Mention) -> Result<(), Interrupt>,
    ) -> Result<(), Interrupt> {
        let (location, stem) = (
            self.at(written.span()),
            read_name(self.text(self.at(written.stem))),
        );
        if written.index.is_none() {
            self.context.meter.tick(NAME_WORK)?;
            return visit(self, &Mention::plain(stem, location));
        }
        let (mut first, mut last) = (SmallVec::<[i64; 4]>::new(), SmallVec::<[i64; 4]>::new());
        for range in written.ranges() {
            let range = self.context.scopes.range(self.context.site, range);
            match self.context.known(range) {
                Some(range) if range.is_empty() => return Ok(()),
                Some(range) => {
                    first.push(*range.start());
                    last.push(*range.end());
                }
                None => {
                    self.context.excuses.add(&stem);
                    return Ok(());
                }
            }
        }
        let (mut name, mut values) = (
            std::mem::take(&mut self.spelling),
            SmallVec::<[i64; 4]>::from_slice(&first),
        );
        loop {
            self.context.meter.tick(2 * NAME_WORK)?;
            name.clear();
            name.push_str(&stem);
            push_index(&mut name, &values);
            visit(
                self,
                &Mention {
                    name: name.as_str().into(),
                    location,
                    stem: written.stem,
                },
            )?;
            let Some(at) = (0..values.len()).rfind(|&at| values[at] < last[at]) else {
                self.spelling = name;
                return Ok(());
            };
            values[at] += 1;
            values[at + 1..].copy_from_slice(&first[at + 1..]);
        }
    }

    /// What `resolve` makes of each name of a list.
    #[inline]
    pub(super) fn resolve_all<T>(
        &mut self,
        names: &[Name],
        mut resolve: impl FnMut(&mut Self, &Mention) -> T,
    ) -> Result<SmallVec<[T; 4]>, Interrupt> {
        let mut resolved = SmallVec::new();
        for name in names {
            self.each_name(name, |this, mention| {
                resolved.push(resolve(this, mention));
                Ok(())
            })?;
        }
        Ok(resolved)
    }

    /// A name in a place that takes no range. `None` after an error.
    pub(super) fn one_name(&mut self, written: &Name) -> Result<Option<Mention<'a>>, Interrupt> {
        let mut found = None;
        if let Some(range) = written.ranges().iter().find(|range| range.high.is_some()) {
            let location = self.at(range.span());
            self.context
                .excuses
                .add(&read_name(self.text(self.at(written.stem))));
            self.context.error_once(location, || {
                Diagnostic::error(
                    "range",
                    location,
                    "one name is wanted here, and a range stands for many",
                )
                .with_hint(Hint::new(
                    "for one of each, put the statement in a `for` loop",
                ))
            });
        } else {
            self.each_name(written, |_, mention| {
                let name = mention.name.to_string().into();
                found = Some(Mention { name, ..*mention });
                Ok(())
            })?;
        }
        Ok(found)
    }
}
