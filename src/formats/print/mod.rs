//! A whole model as `.des` text.

mod expression;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::export::{Writing, blocked_events, distinct_transitions};
use crate::automata::{
    Automaton, Budget, Clause, EventId, Interrupt, Meter, StateId, Transition, Variable, View,
};
use crate::model::{Check, Expect, Model, Selection, StateExpr};
use crate::syntax;
use expression::{block_name, is_top_level, range, spell, variable_name};
pub(crate) use expression::{clause_text, states_text};

/// A list goes on to the next line past this column.
const LINE_WIDTH: usize = 100;
/// Events, or targets, in one transition statement: the compiler limits their product.
const LONGEST_TRANSITION_LIST: usize = 1000;

/// The model as formatted text that compiles to the same model, up to the numbering of its states
/// and events. Each variable must start in one range.
pub(super) fn within(model: &Model, header: &str, budget: &Budget) -> Result<String, Interrupt> {
    let mut printer = Printer::new(model, budget);
    for line in header.lines() {
        let comment = format!("// {}", line.replace(char::is_control, " "));
        printer.text.extend([comment.trim_end(), "\n"]);
    }
    printer.blank_line();
    printer.events();
    printer.variables();
    printer.automata()?;
    printer.selection("secret", &model.secret);
    printer.selection("nonsecret", &model.nonsecret);
    printer.blank_line();
    printer.questions();
    printer.finish()
}

/// Some of a model's automata, each as a block.
pub(crate) fn blocks_text(
    model: &Model,
    automata: &[Automaton],
    budget: &Budget,
) -> Result<String, Interrupt> {
    let mut printer = Printer::new(model, budget);
    for automaton in automata {
        printer.block("automaton", &block_name(automaton), automaton)?;
    }
    printer.finish()
}

struct Printer<'m> {
    model: &'m Model,
    events: Vec<Cow<'m, str>>,
    text: String,
    meter: Meter<'m>,
}

/// Writes a statement that lists `items`, or nothing if there are none.
fn list(text: &mut String, head: &str, items: impl IntoIterator<Item = impl AsRef<str>>) {
    let mut column = None;
    for item in items {
        let (item, width) = (item.as_ref(), item.as_ref().width());
        let (before, start) = match column {
            None => {
                text.push_str(head);
                (" ", head.width() + 1)
            }
            Some(column) if column + width + 3 > LINE_WIDTH => (",\n  ", 2),
            Some(column) => (", ", column + 2),
        };
        text.extend([before, item]);
        column = Some(start + width);
    }
    if column.is_some() {
        text.push('\n');
    }
}

impl<'m> Printer<'m> {
    fn new(model: &'m Model, budget: &'m Budget) -> Self {
        Self {
            model,
            events: model.events.iter().map(spell).collect(),
            text: String::new(),
            meter: budget.meter(),
        }
    }

    fn finish(mut self) -> Result<String, Interrupt> {
        let mut text = self.text;
        text.truncate(text.trim_end().len());
        text.push('\n');
        Ok(syntax::format_within(&text, &mut self.meter)?.unwrap_or(text))
    }

    fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }

    fn event_list(&mut self, head: &str, events: impl IntoIterator<Item = EventId>) {
        let names = events.into_iter().map(|event| &self.events[event.index()]);
        list(&mut self.text, head, names);
    }

    fn events(&mut self) {
        let model = self.model;
        let all = (0..model.events.len()).map(EventId::new);
        self.observable(&model.view);
        let silent = all.filter(|&event| model.view.symbol(event).is_none());
        self.event_list("unobservable", silent);
        self.event_list("uncontrollable", model.uncontrollable.iter().copied());
        for intruder in &model.intruders {
            self.open("intruder", &spell(&intruder.name));
            self.observable(&intruder.view);
            self.text.push_str("}\n");
        }
        self.blank_line();
    }

    fn variables(&mut self) {
        for variable in &self.model.variables {
            let (name, Variable { low, high, .. }) = (variable_name(variable), variable);
            let initial = variable
                .initial
                .iter()
                .map(|it| range(it.start(), it.end()));
            let initial = Vec::from_iter(initial).join(", ");
            let _ = write!(self.text, "var {name} in {low}..{high} = {initial}");
            let labels = variable.labels.iter();
            let labels = labels.map(|(value, label)| format!("{value} is {}", spell(label)));
            if !variable.labels.is_empty() {
                let _ = write!(self.text, " // {}", Vec::from_iter(labels).join(", "));
            }
            self.text.push('\n');
        }
        self.blank_line();
    }

    fn observable(&mut self, view: &View) {
        let seen = self.events.iter().zip(&view.shown);
        let items = seen.filter_map(|(event, symbol)| {
            let symbol = spell(&view.symbols[symbol.as_ref()?.index()]);
            let masked = symbol != *event;
            Some(if masked {
                Cow::Owned(format!("{event} as {symbol}"))
            } else {
                symbol
            })
        });
        list(&mut self.text, "observable", items);
    }

    fn open(&mut self, keyword: &str, name: &str) {
        self.blank_line();
        let _ = writeln!(self.text, "{keyword} {name} {{");
    }

    fn block(&mut self, keyword: &str, name: &str, automaton: &Automaton) -> Writing {
        self.open(keyword, name);
        self.automaton(automaton)?;
        self.text.push_str("}\n");
        Ok(())
    }

    fn automata(&mut self) -> Writing {
        let model = self.model;
        for automaton in &model.automata {
            match is_top_level(model) {
                true => self.automaton(automaton)?,
                false => self.block("automaton", &block_name(automaton), automaton)?,
            }
        }
        for language in &model.languages {
            self.block("language", &spell(&language.name), language)?;
        }
        self.blank_line();
        Ok(())
    }

    fn automaton(&mut self, automaton: &Automaton) -> Writing {
        let states: Vec<Cow<str>> = automaton.states.iter().map(spell).collect();
        let transitions = distinct_transitions(automaton);
        let guarded = automaton.clauses.iter();
        let guarded = guarded.map(|(index, clause)| (automaton.transitions[*index], clause));
        let guarded: Vec<(Transition, &Clause)> = guarded.collect();

        let mut mentioned = vec![false; states.len()];
        for transition in &automaton.transitions {
            mentioned[transition.source.index()] = true;
            mentioned[transition.target.index()] = true;
        }
        if mentioned.contains(&false) {
            list(&mut self.text, "states", &states);
        }
        if automaton.initial.is_empty() {
            self.text.push_str("initial none\n");
        }
        for (head, members) in [
            ("initial", &automaton.initial),
            ("marked", &automaton.marked),
        ] {
            if members.len() == states.len() && members.len() > 1 {
                list(&mut self.text, head, ["all"]);
            } else {
                let names = members.iter().map(|state| &states[state.index()]);
                list(&mut self.text, head, names);
            }
        }
        self.event_list("alphabet", blocked_events(automaton));
        if !automaton.transitions.is_empty() {
            self.blank_line();
        }
        for outgoing in transitions.chunk_by(|a, b| a.source == b.source) {
            self.transitions(outgoing, &states)?;
        }
        let is_alike = |(a, first): &(Transition, &Clause), (b, second): &(Transition, &Clause)| {
            (a.source, a.target, first) == (b.source, b.target, second)
        };
        for alike in guarded
            .chunk_by(is_alike)
            .flat_map(|it| it.chunks(LONGEST_TRANSITION_LIST))
        {
            let (step, clause) = alike[0];
            let events = alike
                .iter()
                .map(|(step, _)| &*self.events[step.event.index()]);
            let (source, target) = (&states[step.source.index()], &states[step.target.index()]);
            let (events, clause) = (
                Vec::from_iter(events).join(", "),
                clause_text(self.model, clause),
            );
            self.meter.tick(events.len() + clause.len() + 32)?;
            let _ = writeln!(self.text, "{source} -{events}-> {target} {clause}");
        }
        Ok(())
    }

    /// One statement for all the events of a state that have the same targets.
    fn transitions(&mut self, outgoing: &[Transition], states: &[Cow<str>]) -> Writing {
        let mut by_targets = BTreeMap::<Vec<StateId>, Vec<EventId>>::new();
        for same in outgoing.chunk_by(|a, b| a.event == b.event) {
            for part in same.chunks(LONGEST_TRANSITION_LIST) {
                let targets = part.iter().map(|transition| transition.target).collect();
                by_targets.entry(targets).or_default().push(same[0].event);
            }
        }
        let mut statements: Vec<_> = by_targets.iter().collect();
        statements.sort_by_key(|(_, events)| events[0]);
        let source = &states[outgoing[0].source.index()];
        for (targets, events) in statements {
            for events in events.chunks(LONGEST_TRANSITION_LIST) {
                let names = events.iter().map(|event| &*self.events[event.index()]);
                let head = format!("{source} -{}->", names.collect::<Vec<_>>().join(", "));
                let targets = targets.iter().map(|state| &states[state.index()]);
                let before = self.text.len();
                list(&mut self.text, &head, targets);
                self.meter.tick(self.text.len() - before + 32)?;
            }
        }
        Ok(())
    }

    fn selection(&mut self, keyword: &str, selection: &Selection) {
        let model = self.model;
        let states = |term: &StateExpr| states_text(model, term);
        if let Some(set) = &selection.states {
            let terms = expression::alternatives(set);
            list(&mut self.text, keyword, terms.into_iter().map(states));
        }
        if let Some(pairs) = &selection.pairs {
            let written = pairs
                .iter()
                .map(|(first, last)| format!("({}, {})", states(first), states(last)));
            let none = pairs.is_empty().then(|| "none".to_owned());
            let head = format!("{keyword} pairs");
            list(&mut self.text, &head, written.chain(none));
        }
        if let Some(language) = &selection.language {
            let language = expression::language(model, language);
            let _ = writeln!(self.text, "{keyword} language {language}");
        }
    }

    fn questions(&mut self) {
        let model = self.model;
        for check in &model.checks {
            self.check(check);
        }
        for observe in &model.observations {
            let symbols = &model.view_of(observe.intruder).symbols;
            let seen = observe.observation.iter();
            let seen: Vec<Cow<str>> = seen.map(|symbol| spell(&symbols[symbol.index()])).collect();
            let by = self.by(observe.intruder);
            let _ = writeln!(self.text, "observe {}{by}", seen.join(", "));
        }
    }

    fn check(&mut self, check: &Check) {
        let strong = if check.strong { "strong " } else { "" };
        let expect = match check.expect {
            Expect::Opaque => "",
            Expect::Leak => " expect leak",
        };
        let (notion, by) = (check.notion, self.by(check.intruder));
        let secret = check.secret.map(|index| &self.model.own_secrets[index]);
        let of = secret.map(|secret| format!(" of {}", states_text(self.model, secret)));
        let of = of.unwrap_or_default();
        let _ = writeln!(self.text, "check {strong}{notion}{of}{by}{expect}");
    }

    fn by(&self, intruder: Option<usize>) -> String {
        intruder.map_or_else(String::new, |index| {
            format!(" by {}", spell(&self.model.intruders[index].name))
        })
    }
}
