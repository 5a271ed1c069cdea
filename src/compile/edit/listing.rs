//! What is left of an `observable` statement without some events, in each round of its loops.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::compile::scopes::{Site, count};
use crate::compile::{Compilation, FileId, LoopValues, Round};
use crate::syntax::tree::{ListedEvent, Range};
use crate::syntax::{Span, read_name, split_indexed, write_name};

/// The events to hide: for each stem, the indices. A name without an index has an empty one.
pub(super) struct Hidden<'c>(FxHashMap<&'c str, Vec<Vec<i64>>>);

impl<'c> Hidden<'c> {
    pub(super) fn new(names: impl Iterator<Item = &'c str>) -> Self {
        let mut stems = FxHashMap::<&str, Vec<Vec<i64>>>::default();
        for name in names {
            stems.entry(name).or_default().push(Vec::new());
            if let Some((stem, index)) = split_indexed(name) {
                stems.entry(stem).or_default().push(index);
            }
        }
        stems
            .values_mut()
            .for_each(|indices| indices.sort_unstable());
        Self(stems)
    }

    /// The items that list the rest of an item's events, or `None` where it has no hidden one.
    pub(super) fn rest(
        &self,
        compilation: &Compilation,
        file: FileId,
        round: Round,
        listed: &ListedEvent,
    ) -> Option<Vec<String>> {
        let text = &compilation.sources[file].text;
        let stem = listed.name.stem.of(text);
        let ranges = compilation
            .map
            .scopes
            .indices(Site { file, round }, &listed.name)
            .ok()?;
        let is_listed = |index: &&Vec<i64>| {
            index.len() == ranges.len()
                && ranges
                    .iter()
                    .zip(*index)
                    .all(|(range, it)| range.contains(it))
        };
        let hidden: Vec<&[i64]> = self
            .0
            .get(&*read_name(stem))?
            .iter()
            .filter(is_listed)
            .map(|it| &it[..])
            .collect();
        let dimensions: Vec<Dimension> = listed
            .name
            .ranges()
            .iter()
            .zip(ranges.iter().cloned())
            .collect();
        let mask = Span::at(listed.name.span().end).to(listed.span()).of(text);
        let rest = without(text, &dimensions, &hidden).into_iter();
        let rest = rest.map(|index| format!("{stem}[{}]{mask}", index.join(", ")));
        (!hidden.is_empty()).then(|| rest.collect())
    }
}

type Dimension<'t> = (&'t Range, RangeInclusive<i64>);

/// Indices that cover a box less some points, which are sorted. They keep the text of each bound
/// that stays, so that `a[1..N]` less `a[3]` is `a[1..2]` and `a[4..N]`.
fn without(text: &str, dimensions: &[Dimension], points: &[&[i64]]) -> Vec<Vec<String>> {
    let Some(((written, values), others)) = dimensions.split_first() else {
        return Vec::new();
    };
    let piece = |low: i64, high: i64| match &written.high {
        Some(end) if count(values) > 1 => {
            let bound = |value: i64, own: &i64, span: Span| {
                if value == *own {
                    span.of(text).to_owned()
                } else {
                    value.to_string()
                }
            };
            let (start, end) = (
                bound(low, values.start(), written.low.span),
                bound(high, values.end(), end.span),
            );
            if start == end {
                start
            } else {
                format!("{start}..{end}")
            }
        }
        _ => written.span().of(text).to_owned(),
    };
    let whole = |first: String| {
        std::iter::once(first)
            .chain(others.iter().map(|it| it.0.span().of(text).to_owned()))
            .collect()
    };
    let (mut indices, mut next) = (Vec::new(), Some(*values.start()));
    for group in points.chunk_by(|a, b| a[0] == b[0]) {
        let value = group[0][0];
        indices.extend(
            next.filter(|&next| next < value)
                .map(|next| whole(piece(next, value - 1))),
        );
        let inner: Vec<&[i64]> = group.iter().map(|point| &point[1..]).collect();
        let first = if count(values) > 1 {
            value.to_string()
        } else {
            piece(value, value)
        };
        indices.extend(
            without(text, others, &inner)
                .into_iter()
                .map(|rest| [vec![first.clone()], rest].concat()),
        );
        next = value.checked_add(1);
    }
    indices.extend(
        next.filter(|next| values.contains(next))
            .map(|next| whole(piece(next, *values.end()))),
    );
    indices
}

/// `usual` in every round but some, each of which has a list of its own, if any.
pub(super) fn by_round(usual: &str, exceptions: &[(LoopValues, Vec<String>)]) -> String {
    let test = |round: &LoopValues, sign: &str, joint: &str| {
        let each = round
            .0
            .iter()
            .map(|(name, value)| format!("{} {sign} {value}", write_name(name)));
        each.collect::<Vec<String>>().join(joint)
    };
    let is_not = exceptions.iter().map(|(round, _)| match round.0.len() {
        2.. if exceptions.len() > 1 => format!("({})", test(round, "!=", " or ")),
        _ => test(round, "!=", " or "),
    });
    let mut text = format!(
        "if {} {{ {usual} }}",
        is_not.collect::<Vec<String>>().join(" and ")
    );
    for (round, rest) in exceptions.iter().filter(|it| !it.1.is_empty()) {
        let only = (exceptions.len() > 1).then(|| format!(" if {}", test(round, "==", " and ")));
        text += &format!(
            " else{} {{ observable {} }}",
            only.unwrap_or_default(),
            rest.join(", ")
        );
    }
    text
}
