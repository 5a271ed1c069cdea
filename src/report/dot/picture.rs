//! A graph in the model's words: labels, marks and a caption.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::automata::{EventId, Product, StateId, SymbolId, View};
use crate::engine::excerpt::{Excerpt, Part, Request, Subject};
use crate::model::{Model, Predicate, Roles, SecretKind, StateExpr};
use crate::report::{notion, words};

/// The states of an estimate, or the events of an edge, that are named before the rest is counted.
const MOST_ITEMS: usize = 12;
const MOST_TUPLES: usize = 5;
/// Of more automata, a state names only those that have moved: a shortened tuple would make
/// different states look alike.
const LONGEST_TUPLE: usize = 8;
const MOST_STEP_NUMBERS: usize = 3;
const LINE_WIDTH: usize = 24;

pub(super) struct Picture {
    pub(super) subject: Subject,
    /// Whether a state is a tuple, and so has a wide label.
    pub(super) is_product: bool,
    pub(super) shapes: Vec<Shape>,
    /// Sorted by source.
    pub(super) arrows: Vec<Arrow>,
    pub(super) caption: Vec<String>,
    pub(super) part: Option<String>,
}

#[derive(Default)]
pub(super) struct Shape {
    pub(super) lines: Vec<String>,
    pub(super) initial: bool,
    pub(super) marked: bool,
    /// A secret state, or an estimate with a secret state and no non-secret one.
    pub(super) secret: bool,
    pub(super) neutral: bool,
    /// The first step of the leak at which it is here.
    pub(super) visited: Option<usize>,
    pub(super) cut: bool,
}

pub(super) struct Arrow {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) lines: Vec<String>,
    /// All of its events are.
    pub(super) silent: bool,
    pub(super) taken: bool,
}

pub(super) fn of(model: &Model, request: Request, excerpt: Excerpt) -> Picture {
    let painter = Painter {
        model,
        request,
        view: model.view_of(request.check.intruder),
        roles: Roles::new(model, request.check.secret),
        marked: model.predicate(&StateExpr::Marked(None)),
    };
    let symbol = |symbol: SymbolId| (words::symbol_name(painter.view, symbol), false);
    match excerpt {
        Excerpt::System(product, part) => painter.paint(
            part,
            |&it| painter.state(&product, it),
            |it| painter.event(it),
        ),
        Excerpt::Projected(product, part) => {
            painter.paint(part, |&it| painter.state(&product, it), symbol)
        }
        Excerpt::Observer(product, part) => {
            painter.paint(part, |it| painter.estimate(&product, it), symbol)
        }
    }
}

struct Painter<'a> {
    model: &'a Model,
    request: Request<'a>,
    view: &'a View,
    roles: Roles,
    marked: Predicate,
}

impl Painter<'_> {
    fn state_name(&self, tuple: &[StateId]) -> String {
        let star = if self.roles.of(tuple).secret { "*" } else { "" };
        if tuple.len() <= LONGEST_TUPLE {
            return words::state_name(self.model, tuple) + star;
        }
        let parts = self.model.automata.iter().zip(tuple);
        let moved = parts.filter(|(part, state)| part.initial != [**state]);
        let names = moved.map(|(part, state)| {
            let state = &part.states[state.index()];
            format!("{}.{}", words::name(&part.name), words::name(state))
        });
        format!("({}){star}", wrap(names, MOST_ITEMS).join(" "))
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
        let is_product = self.model.automata.len() > 1;
        let most = if is_product { MOST_TUPLES } else { MOST_ITEMS };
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
                    steps
                        .entry((node, trail.labels[at], target))
                        .or_default()
                        .push(at + 1);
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
                lines: wrap(names, MOST_ITEMS),
                silent: labels.iter().all(|own| label(*own).1),
                taken: labels.iter().any(|own| taken(own).is_some()),
            }
        });
        let arrows = arrows.collect();
        let has_silent = graph
            .edges
            .iter()
            .flat_map(|edge| &edge.labels)
            .any(|own| label(*own).1);
        let part = (!graph.complete).then(|| self.part(shapes.len()));
        let mut caption = vec![self.title()];
        caption.extend(self.leak());
        caption.extend(
            part.iter()
                .map(|part| format!("{part}; a dotted arrow leads on")),
        );
        caption.extend(self.legend(&shapes, has_silent));
        Picture {
            subject: self.request.subject,
            is_product: self.model.automata.len() > 1,
            shapes,
            arrows,
            caption,
            part,
        }
    }

    /// The words on the state that the leak gives away. The other notions give away a pair, a
    /// string or a visit at some time, and no one state.
    fn flag(&self, is_last: bool) -> Option<String> {
        let check = self.request.check;
        let names_a_state = !check.strong && check.notion.secret_kind() == SecretKind::States;
        let in_hindsight = self.request.subject == Subject::Observer && !is_last;
        let words = if in_hindsight {
            "⚑ revealed later"
        } else {
            "⚑ revealed"
        };
        names_a_state.then(|| words.to_owned())
    }

    fn title(&self) -> String {
        let intruder = words::intruder(self.model, self.request.check.intruder).replace('`', "");
        let title = match self.request.subject {
            Subject::System if self.request.check.intruder.is_none() => "the system".to_owned(),
            Subject::System => format!("the system, for {intruder}"),
            Subject::Projected => format!("the system as {intruder} sees it, without silent moves"),
            Subject::Observer => format!("the observer: the states that {intruder} holds possible"),
        };
        if self.model.automata.len() > LONGEST_TUPLE {
            return format!(
                "{title}; a state leaves out each automaton that is in its only initial state"
            );
        }
        match words::tuple_legend(self.model) {
            Some(legend) => format!("{title}; {legend}"),
            None => title,
        }
    }

    fn leak(&self) -> Option<String> {
        let witness = self.request.leak?;
        let statement = notion::statement(self.model, &self.request.check);
        Some(match words::observation(self.view, &witness.observation) {
            seen if seen.is_empty() => format!("check {statement} leaks before anything is seen"),
            seen => format!("check {statement} leaks after: {seen}"),
        })
    }

    fn part(&self, nodes: usize) -> String {
        let noun = if self.request.subject == Subject::Observer {
            "estimate"
        } else {
            "state"
        };
        let centre = if self.request.leak.is_some() {
            "leak"
        } else {
            "start"
        };
        format!(
            "only a part is drawn: {} around the {centre}",
            words::counted(nodes, noun)
        )
    }

    /// Explains only the marks that occur.
    fn legend(&self, shapes: &[Shape], has_silent: bool) -> Vec<String> {
        let any = |has: fn(&Shape) -> bool| shapes.iter().any(has);
        let starred = any(|shape| {
            shape
                .lines
                .iter()
                .any(|line| line.ends_with('*') || line.contains("*,"))
        });
        let is_observer = self.request.subject == Subject::Observer;
        let entries = [
            (starred, "* secret"),
            (
                is_observer && any(|shape| shape.secret),
                "filled: secret, with no non-secret state",
            ),
            (any(|shape| shape.neutral), "dashed outline: neutral"),
            (any(|shape| shape.marked), "double outline: marked"),
            (has_silent, "(event): silent"),
            (
                any(|shape| shape.visited.is_some()),
                "bold: the leak, with its steps numbered",
            ),
        ];
        let shown: Vec<&str> = entries
            .iter()
            .filter(|entry| entry.0)
            .map(|entry| entry.1)
            .collect();
        shown.chunks(3).map(|line| line.join("   ·   ")).collect()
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
