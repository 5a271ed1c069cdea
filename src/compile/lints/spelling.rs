//! States that a slip of the pen has made. Without a `states` statement, nothing else finds them.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::outgoing::Outgoing;
use crate::automata::StateId;
use crate::compile::context::Context;
use crate::compile::unit::Part;
use crate::compile::{Diagnostic, Location, Sources};
use crate::syntax::{Hint, TextEdit, lex, show_name, stem_of, write_name};

/// Shorter names are one slip apart by chance.
const FEWEST_LETTERS: usize = 4;
const LONGEST_NAME: usize = 64;
const MOST_COMPARISONS: usize = 50_000;

/// Warns of a state that is only entered or only left, and is called nearly as one that has more to it.
pub(super) fn check(context: &mut Context, part: &Part, outgoing: &Outgoing) {
    let (names, automaton) = (&part.states.names, &part.automaton);
    if part.declares_states || names.len() > MOST_COMPARISONS {
        return;
    }
    // Any other state that is only left is unreachable, which has its own warning.
    let mut unentered = FixedBitSet::with_capacity(names.len());
    if automaton.initial.len() == names.len() {
        unentered.insert_range(..);
        automaton
            .transitions
            .iter()
            .for_each(|it| unentered.remove(it.target.index()));
    }
    let is_meant = |state: usize| {
        let id = StateId::new(state);
        let is_marked =
            automaton.marked.len() < names.len() && automaton.marked.binary_search(&id).is_ok();
        !(outgoing.of(state).is_empty() || unentered.contains(state))
            || is_marked
            || part.in_conditions.contains(&id)
            || !context.sources.is_own(part.place.states[state].file)
    };
    let (meant, ends): (Vec<usize>, Vec<usize>) =
        (0..names.len()).partition(|&state| is_meant(state));
    if ends.is_empty() {
        return;
    }
    let mut stems = FxHashSet::default();
    let mut first_of_stem = |state: &usize| stems.insert(stem_of(&names[*state]));
    let meant: Vec<&str> = meant
        .into_iter()
        .filter(&mut first_of_stem)
        .map(|it| &names[it])
        .collect();
    for end in ends
        .into_iter()
        .filter(first_of_stem)
        .take(MOST_COMPARISONS / meant.len().max(1))
    {
        let (name, location) = (&names[end], part.place.states[end]);
        if let Some(other) = near(name, meant.iter().copied())
            && context.blamed.insert(location)
        {
            let message = format!(
                "no transition {} the state {}, and its name is nearly {}",
                if unentered.contains(end) {
                    "enters"
                } else {
                    "leaves"
                },
                show_name(stem_of(name)),
                show_name(stem_of(other))
            );
            let warning = Diagnostic::warning("misspelt-state", location, message)
                .with_hint(suggestion(context.sources, location, name, other))
                .with_hint(Hint::new(
                    "if both are meant, list the automaton's states with `states`",
                ));
            context.faults.warning(|| warning);
        }
    }
}

/// The first candidate whose stem is one slip from that of `name`.
pub(super) fn near<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let stem = stem_of(name);
    let letters = stem.chars().filter(|c| c.is_alphabetic()).count();
    let mut candidates = candidates.take(
        if letters + 1 < FEWEST_LETTERS || stem.len() > LONGEST_NAME {
            0
        } else {
            MOST_COMPARISONS
        },
    );
    candidates.find(|other| is_slip(stem, stem_of(other)))
}

fn is_slip(one: &str, other: &str) -> bool {
    if one == other || one.len().abs_diff(other.len()) > 4 {
        return false;
    }
    // What is left without the start and the end that they share.
    let (mut a, mut b) = (one.chars(), other.chars());
    let mut before = None;
    while let Some(same) = a.clone().next().filter(|&c| b.clone().next() == Some(c)) {
        (before, _, _) = (Some(same), a.next(), b.next());
    }
    let mut after = None;
    while let Some(same) = a
        .clone()
        .next_back()
        .filter(|&c| b.clone().next_back() == Some(c))
    {
        (after, _, _) = (Some(same), a.next_back(), b.next_back());
    }
    let (a, b) = (a.as_str(), b.as_str());
    let letters = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count();
    if letters(one).max(letters(other)) < FEWEST_LETTERS || a.len().max(b.len()) > 16 {
        return false;
    }
    if one.to_lowercase() == other.to_lowercase() {
        return true;
    }
    // `room1` and `room2`, `door_a` and `door_b`, `doorA` and `doorB`, `idle` and `idle'`.
    let differing = || a.chars().chain(b.chars());
    let is_apart = |c: Option<char>| c.is_none_or(|c| !c.is_alphabetic());
    let is_label = differing().any(|c| c.is_numeric() || c.is_uppercase() || c == '\'')
        || (is_apart(before) && (is_apart(after) || after.is_some_and(char::is_uppercase)));
    // `close` and `closed`, `send` and `sent`.
    let is_tense =
        after.is_none() && matches!((before, a, b), (Some('e'), "d", "") | (_, "t", "d"));
    !is_label && !is_tense && strsim::osa_distance(a, b) == 1
}

/// Offers the stem of `other` for that of `name`, which is written at `location`.
pub(super) fn suggestion(sources: &Sources, location: Location, name: &str, other: &str) -> Hint {
    let (stem, written) = (stem_of(other), sources.text(location));
    let token = lex(written).next().map_or(0, |token| token.span.end);
    let (mut span, mut text) = (
        location.span,
        format!("{stem}{}", &name[stem_of(name).len()..]),
    );
    if (token as usize) < written.len() {
        (span.end, text) = (span.start + token, stem.to_owned());
    }
    let shown = show_name(&text);
    Hint::new(format!("did you mean {shown}?")).with_fix(
        format!("Change to {shown}"),
        TextEdit::new(span, write_name(&text)),
    )
}
