mod encoding;
mod faudes;
mod fsm;
mod guarded;
mod round_trip;
mod supremica;

use super::{Foreign, Format, Remark, Setting};
use crate::automata::{Budget, CancelToken, Interrupt, StateId};

fn read(format: Format, text: &str) -> Result<Foreign, Vec<Remark>> {
    let file = super::open(format, text, &mut Setting::default(), &Budget::default()).unwrap()?;
    let dispute = file.events.iter().find_map(|event| event.dispute.clone());
    dispute.map_or(Ok(file), |error| Err(error.into()))
}

/// A file in a line for each automaton and one for the events: `>` is initial, `!` is marked,
/// `(e)` is unobservable and `e~` is uncontrollable.
fn summary(format: Format, text: &str) -> String {
    let file = read(format, text).unwrap();
    let mut lines = Vec::new();
    for part in &file.automata {
        let automaton = &part.automaton;
        let states = automaton.states.iter().enumerate().map(|(index, name)| {
            let mark = |set: &[StateId], sign| {
                if set.contains(&StateId::new(index)) {
                    sign
                } else {
                    ""
                }
            };
            format!(
                "{}{name}{}",
                mark(&automaton.initial, ">"),
                mark(&automaton.marked, "!")
            )
        });
        let transitions = automaton.transitions.iter().map(|step| {
            let state = |state: StateId| &automaton.states[state.index()];
            format!(
                "{} -{}-> {}",
                state(step.source),
                file.events[step.event.index()].name,
                state(step.target)
            )
        });
        let blocked = super::export::blocked_events(automaton).into_iter();
        let blocked = blocked.map(|event| format!("blocks {}", file.events[event.index()].name));
        let items: Vec<String> = states.chain(transitions).chain(blocked).collect();
        lines.push(format!("{}: {}", automaton.name, items.join(", ")));
    }
    let events = file.events.iter().map(|event| {
        let name = format!(
            "{}{}",
            event.name,
            if event.controllable { "" } else { "~" }
        );
        if event.observable {
            name
        } else {
            format!("({name})")
        }
    });
    lines.push(events.collect::<Vec<_>>().join(" "));
    lines.join("\n")
}

fn notes(format: Format, text: &str) -> Vec<String> {
    read(format, text)
        .unwrap()
        .notes
        .into_iter()
        .map(|note| note.message)
        .collect()
}

/// The first error says `words`, at the `$0` in the text.
#[track_caller]
fn assert_refused(format: Format, marked: &str, words: &str) {
    let at = marked.find("$0").unwrap();
    let errors = read(format, &marked.replace("$0", "")).unwrap_err();
    assert!(errors[0].message.contains(words), "{errors:?}");
    assert_eq!(errors[0].span.start, at, "{errors:?}");
}

#[test]
fn every_reader_obeys_the_budget() {
    let cancel = CancelToken::default();
    cancel.cancel();
    let cancelled = Budget::default().with_cancel(cancel);
    let texts = [
        include_str!("../../../tests/formats/files/office.fsm"),
        include_str!("../../../tests/formats/files/office.gen"),
        include_str!("../../../tests/formats/files/office.wmod"),
        include_str!("../../../tests/formats/files/office.xml"),
    ];
    for (format, text) in Format::ALL.into_iter().zip(texts) {
        assert_eq!(
            super::open(format, text, &mut Setting::default(), &cancelled),
            Err(Interrupt::Cancelled)
        );
    }
    let small = Budget::default().with_memory(Some(1));
    let wide = "<a/>".repeat(100_000);
    assert_eq!(
        super::open(Format::Xml, &wide, &mut Setting::default(), &small),
        Err(Interrupt::Memory)
    );
}
