//! From an excerpt to a picture.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::picture::{Arrow, LONGEST_TUPLE, Picture, Shape};
use super::{caption, grid};
use crate::automata::{Automaton, EventId, Product, StateId, SymbolId, View};
use crate::engine::excerpt::secrecy::{Secrecy, Secrets};
use crate::engine::excerpt::{Excerpt, Part, Request, Subject};
use crate::formats::clause_text;
use crate::model::{Model, Predicate, Roles, SecretKind, StateExpr};
use crate::report::words;

/// The states of an estimate, or the events of an edge, that are named before the rest is counted.
const MOST_ITEMS: usize = 12;
const MOST_TUPLES: usize = 5;
const MOST_STEP_NUMBERS: usize = 3;
const LINE_WIDTH: usize = 24;
const GUARD_WIDTH: usize = 40;

pub(super) fn picture(model: &Model, request: Request, excerpt: Excerpt) -> Picture {
    let painter = Painter {
        model,
        request,
        view: model.view_of(request.check.intruder),
        roles: Roles::new(model, request.check.secret),
        marked: model.predicate(&StateExpr::Marked(None)),
    };
    let symbol = |symbol: SymbolId| (words::symbol_name(painter.view, symbol), false);
    let mut picture = match excerpt {
        Excerpt::System(product, part) => painter.paint(
            part,
            |&it| painter.state(&product, it),
            |it| painter.event(it),
        ),
        Excerpt::Projected(product, part) => {
            let only = model.automata.first().filter(|_| painter.slots() == 1);
            let cells = only.and_then(|automaton| cells(automaton, &part));
            Picture {
                cells,
                ..painter.paint(part, |&it| painter.state(&product, it), symbol)
            }
        }
        Excerpt::Observer(product, part) => {
            painter.paint(part, |it| painter.estimate(&product, it), symbol)
        }
        Excerpt::Automaton(index, part) => painter.automaton(index, part),
    };
    if picture.cells.is_some() {
        // An arrow into every cell would hide the floor.
        picture.starts_anywhere = picture.shapes.iter().all(|it| it.initial);
        // A loop would lie across the edges to the next cell, so it is written inside its own.
        for arrow in picture.arrows.extract_if(.., |it| it.source == it.target) {
            let lines = arrow.lines.iter().map(|line| format!("↺ {line}"));
            picture.shapes[arrow.source].lines.extend(lines);
        }
    }
    caption::add(model, request, &mut picture);
    picture
}

fn cells<Label>(automaton: &Automaton, part: &Part<StateId, Label>) -> Option<Vec<[usize; 2]>> {
    let names = (part.0.nodes.iter()).map(|node| &automaton.states[node.key.index()]);
    grid::is_grid(automaton).then(|| grid::cells(&Vec::from_iter(names)))
}

struct Painter<'a> {
    model: &'a Model,
    request: Request<'a>,
    view: &'a View,
    roles: Roles,
    marked: Predicate,
}

impl Painter<'_> {
    fn slots(&self) -> usize {
        self.model.automata.len() + self.model.variables.len()
    }

    fn automaton(&self, index: usize, part: Part<StateId, usize>) -> Picture {
        let (model, automaton) = (self.model, &self.model.automata[index]);
        let secrets = Secrets::of_check(model, &self.request.check);
        let shape = |&state: &StateId| {
            let secrecy = secrets.of(index, state);
            let secret = matches!(secrecy, Secrecy::Secret | Secrecy::Both);
            let name = words::name(&automaton.states[state.index()]);
            Shape {
                lines: vec![name + if secret { "*" } else { "" }],
                marked: automaton.marked.binary_search(&state).is_ok(),
                secret,
                neutral: secrecy == Secrecy::Neutral,
                ..Shape::default()
            }
        };
        let label = |transition: usize| {
            let (mut text, silent) = self.event(automaton.transitions[transition].event);
            if let Some(clause) = automaton.clause(transition) {
                text.extend([" ", &words::printable(&clause_text(model, clause))]);
            }
            (text, silent)
        };
        Picture {
            is_product: false,
            cells: cells(automaton, &part),
            ..self.paint(part, shape, label)
        }
    }

    fn state_name(&self, tuple: &[StateId]) -> String {
        let star = if self.roles.of(tuple).secret { "*" } else { "" };
        if tuple.len() <= LONGEST_TUPLE {
            return words::state_name(self.model, tuple) + star;
        }
        if let Some(leak) = self.request.leak {
            let (start, secret) = (leak.run.state(0), self.roles.secret.parts());
            let tells = |&slot: &usize| {
                tuple[slot] != start[slot]
                    || (secret.len() <= MOST_TUPLES && secret.contains(&slot))
            };
            let names = (0..tuple.len())
                .filter(tells)
                .map(|slot| words::slot_with_value(self.model, slot, tuple[slot]));
            return format!("({}){star}", wrap(names, MOST_ITEMS).join(" "));
        }
        let parts = self.model.automata.iter().zip(tuple);
        let moved = parts.filter(|(part, state)| part.initial != [**state]);
        let names = moved.map(|(part, state)| {
            let state = &part.states[state.index()];
            format!("{}.{}", words::name(&part.name), words::name(state))
        });
        let values = (self.model.variables.iter()).zip(&tuple[self.model.automata.len()..]);
        let values = values.filter_map(|(variable, &slot)| {
            let (name, value) = (words::name(&variable.name), variable.value(slot));
            let shown = words::printable(&variable.show(value)).into_owned();
            (variable.initial != [value..=value]).then(|| format!("{name} = {shown}"))
        });
        format!(
            "({}){star}",
            wrap(names.chain(values), MOST_ITEMS).join(" ")
        )
    }

    fn state(&self, product: &Product, state: StateId) -> Shape {
        let tuple = product.tuple(state);
        let role = self.roles.of(tuple);
        let name = self.state_name(tuple);
        let parts = name.split(", ").map(str::to_owned);
        Shape {
            lines: if tuple.len() > 1 {
                wrap(parts, usize::MAX)
            } else {
                vec![name]
            },
            marked: self.marked.holds(tuple),
            secret: role.secret,
            neutral: !role.secret && !role.nonsecret,
            ..Shape::default()
        }
    }

    fn estimate(&self, product: &Product, states: &[StateId]) -> Shape {
        let role = |state: &StateId| self.roles.of(product.tuple(*state));
        let (secret, others): (Vec<StateId>, Vec<StateId>) =
            states.iter().partition(|state| role(state).secret);
        let most = if self.slots() > 1 {
            MOST_TUPLES
        } else {
            MOST_ITEMS
        };
        // Where some are only counted, both kinds are among those named.
        let order = if states.len() > most {
            let (first, rest) = secret.split_at(secret.len().min(most - 1));
            &[first, &others, rest].concat()
        } else {
            states
        };
        let names = order
            .iter()
            .map(|&state| self.state_name(product.tuple(state)));
        Shape {
            lines: wrap(names, most),
            secret: !secret.is_empty() && !states.iter().any(|state| role(state).nonsecret),
            ..Shape::default()
        }
    }

    /// Its label, and whether it is silent.
    fn event(&self, event: EventId) -> (String, bool) {
        let name = words::name(&self.model.events[event.index()]);
        match self
            .view
            .symbol(event)
            .map(|symbol| words::symbol_name(self.view, symbol))
        {
            None => (format!("({name})"), true),
            Some(symbol) if symbol == name => (name, false),
            Some(symbol) => (format!("{name} as {symbol}"), false),
        }
    }

    fn paint<Key: Eq + Hash, Label: Copy + Eq + Hash>(
        &self,
        (graph, trail): Part<Key, Label>,
        shape: impl Fn(&Key) -> Shape,
        label: impl Fn(Label) -> (String, bool),
    ) -> Picture {
        let shapes = graph.nodes.iter().map(|node| Shape {
            initial: node.initial,
            cut: node.cut,
            ..shape(&node.key)
        });
        let mut shapes: Vec<Shape> = shapes.collect();
        let mut steps = FxHashMap::<(usize, Label, usize), Vec<usize>>::default();
        if let Some(trail) = &trail {
            let numbers: FxHashMap<&Key, usize> =
                graph.nodes.iter().map(|node| &node.key).zip(0..).collect();
            let path: Vec<Option<usize>> = trail
                .keys
                .iter()
                .map(|key| numbers.get(key).copied())
                .collect();
            for (at, node) in path.iter().enumerate() {
                let Some(node) = *node else { continue };
                shapes[node].visited.get_or_insert(at);
                if at == trail.revealed {
                    let is_last = at == trail.labels.len();
                    shapes[node].lines.extend(self.flag(is_last));
                }
                if let Some(&Some(target)) = path.get(at + 1) {
                    let (number, label) = trail.labels[at];
                    steps.entry((node, label, target)).or_default().push(number);
                }
            }
        }
        let arrows = graph.edges.iter().map(|edge| {
            let taken = |&own: &Label| steps.get(&(edge.source, own, edge.target));
            let mut labels = edge.labels.clone();
            labels.sort_by_key(|own| taken(own).is_none());
            let names = labels.iter().map(|own| numbered(label(*own).0, taken(own)));
            Arrow {
                source: edge.source,
                target: edge.target,
                lines: wrap(names, MOST_ITEMS)
                    .iter()
                    .flat_map(|it| fold(it))
                    .collect(),
                silent: labels.iter().all(|own| label(*own).1),
                taken: labels.iter().any(|own| taken(own).is_some()),
            }
        });
        let mut labels = graph.edges.iter().flat_map(|edge| &edge.labels);
        Picture {
            is_observer: self.request.subject == Subject::Observer,
            is_product: self.slots() > 1,
            has_silent: labels.any(|own| label(*own).1),
            complete: graph.complete,
            arrows: arrows.collect(),
            shapes,
            ..Picture::default()
        }
    }

    /// The words on the state that the leak gives away. The other notions give away a pair, a
    /// string or a visit at some time, and no one state.
    fn flag(&self, is_last: bool) -> Option<String> {
        let check = self.request.check;
        let names_a_state = !check.strong && check.notion.secret_kind() == SecretKind::States;
        let is_about = match self.request.subject {
            Subject::Automaton(part) => self.roles.secret.parts().contains(&part),
            Subject::System | Subject::Projected | Subject::Observer => true,
        };
        let in_hindsight = self.request.subject == Subject::Observer && !is_last;
        let words = if in_hindsight {
            "⚑ revealed later"
        } else {
            "⚑ revealed"
        };
        (names_a_state && is_about).then(|| words.to_owned())
    }
}

/// `1. door`, for the steps at which the leak takes it.
fn numbered(name: String, steps: Option<&Vec<usize>>) -> String {
    let Some(steps) = steps else { return name };
    let shown = steps.iter().take(MOST_STEP_NUMBERS);
    let numbers: Vec<String> = shown.map(|step| format!("{step}.")).collect();
    let more = if steps.len() > MOST_STEP_NUMBERS {
        "…"
    } else {
        ""
    };
    format!("{}{more} {name}", numbers.join(" "))
}

/// A list on short lines. Items past the first `most` are counted.
fn wrap(mut items: impl Iterator<Item = String>, most: usize) -> Vec<String> {
    let mut shown: Vec<String> = items.by_ref().take(most).collect();
    shown.extend(match items.count() {
        0 => None,
        more => Some(format!("… {more} more")),
    });
    let mut lines: Vec<String> = Vec::new();
    for item in shown {
        match lines.last_mut() {
            Some(line) if line.chars().count() + item.chars().count() < LINE_WIDTH => {
                line.extend([", ", &item])
            }
            Some(line) => {
                line.push(',');
                lines.push(item);
            }
            None => lines.push(item),
        }
    }
    lines
}

/// Breaks a long guard between its words.
fn fold(line: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in line.split(' ') {
        match lines.last_mut() {
            Some(last) if last.len() + word.len() < GUARD_WIDTH => last.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}
