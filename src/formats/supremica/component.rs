//! The graph of one component: its nodes, groups of nodes, and edges.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::clauses;
use super::events::{Events, Label};
use super::scope::{BYTES_PER_ITEM, Scope};
use super::value::Value;
use super::xml::Element;
use crate::automata::{Clause, EventId, StateExpr, StateId};
use crate::formats::builder::{Builder, Draft, Reading};
use crate::formats::{Remark, Span};
use crate::syntax::{normalize, show_name};

#[derive(Clone, Copy)]
enum Node<'x> {
    Simple(StateId),
    Group(Element<'x>),
}

struct Nodes<'x>(FxHashMap<Cow<'x, str>, Node<'x>>);

impl<'x> Nodes<'x> {
    fn find(&self, (name, span): (&str, Span)) -> Reading<Node<'x>> {
        let unknown = || Remark::new(span, format!("there is no state {}", show_name(name)));
        self.0.get(&*normalize(name)).copied().ok_or_else(unknown)
    }

    /// The states that a node stands for, and the number of nodes in it, itself included.
    fn members(&self, node: Node<'x>, builder: &mut Builder) -> Reading<(Vec<StateId>, usize)> {
        let (mut states, mut pending, mut found) = (Vec::new(), vec![node], FxHashSet::default());
        while let Some(node) = pending.pop() {
            match node {
                Node::Simple(state) => states.push(state),
                Node::Group(group) => {
                    for member in group.children() {
                        builder.expand(1, &group.span())?;
                        if member.tag() == "NodeRef" && found.insert(member.text_of("Name")) {
                            pending.push(self.find(member.required("Name")?)?);
                        }
                    }
                }
            }
        }
        states.sort_unstable();
        Ok((states, found.len() + 1))
    }
}

/// A component whose states are known, and whose edges are still to be read.
pub(super) struct Graph<'x> {
    element: Element<'x>,
    nodes: Nodes<'x>,
    /// Among the network's automata.
    index: usize,
}

impl<'x> Graph<'x> {
    pub(super) fn read_nodes(
        component: Element<'x>,
        (name, span): (&str, Span),
        events: &Events,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading<Self> {
        let graph = component.child("Graph");
        let graph = graph.ok_or_else(|| component.error("this component has no `<Graph>`"))?;
        graph.allow_only(&["LabelBlock", "NodeList", "EdgeList"])?;
        let mut draft = Draft::new(name, span.clone());
        let nodes = nodes(graph, &mut draft, builder)?;

        let mut speaks_of_marking = false;
        for blocked in graph.children().filter(|child| child.tag() == "LabelBlock") {
            for (label, _) in events.listed(blocked, scope, builder)? {
                match label {
                    Label::Event(event) => draft.add_to_alphabet(event),
                    Label::Accepting => speaks_of_marking = true,
                    Label::OtherProposition => {}
                }
            }
        }
        for element in graph.items("NodeList") {
            let Some(list) = element.child("EventList") else {
                continue;
            };
            for (label, _) in events.listed(list, scope, builder)? {
                if label == Label::Accepting {
                    speaks_of_marking = true;
                    let (states, _) =
                        nodes.members(nodes.find(element.required("Name")?)?, builder)?;
                    states.into_iter().for_each(|state| draft.set_marked(state));
                } else {
                    list.skip_proposition(builder);
                }
            }
        }
        if !speaks_of_marking && draft.state_count() > 0 {
            (0..draft.state_count()).for_each(|state| draft.set_marked(StateId::new(state)));
            let name = show_name(name);
            let message = format!(
                "{name} never uses `:accepting`, so all its states are marked, as in Supremica"
            );
            builder.note("all marked", span, message);
        }

        let (network, states) = (&mut scope.network, draft.part().automaton.states.iter());
        let index = network.drafts.len();
        network
            .states
            .push(states.map(str::to_owned).zip((0..).map(StateId)).collect());
        network
            .components
            .entry(name.to_owned())
            .or_insert(Value::Automaton(index));
        network.drafts.push(draft);
        Ok(Self {
            element: graph,
            nodes,
            index,
        })
    }

    pub(super) fn read_edges(
        self,
        events: &Events,
        scope: &mut Scope<'x, '_>,
        builder: &mut Builder,
    ) -> Reading {
        let steps = steps(self.element, &self.nodes, events, scope, builder)?;
        let draft = &mut scope.network.drafts[self.index];
        for step in without_overridden(steps, self.element.flag("Deterministic", true)?)? {
            draft.add_to_alphabet(step.event.0);
            for clause in step.clauses.iter() {
                draft.transition(step.source.clone(), step.event.clone(), step.target.clone());
                if !is_trivial(clause) {
                    draft.add_clause(clause.clone());
                }
            }
        }
        Ok(())
    }
}

fn is_trivial(clause: &Clause) -> bool {
    clause.guard == StateExpr::All && clause.assignments.is_empty()
}

fn nodes<'x>(graph: Element<'x>, draft: &mut Draft, builder: &mut Builder) -> Reading<Nodes<'x>> {
    let mut nodes = FxHashMap::default();
    for element in graph.items("NodeList") {
        builder.tick()?;
        let (name, span) = element.required("Name")?;
        let name = normalize(name);
        if nodes.contains_key(&name) {
            return Err(Remark::new(
                span,
                format!("there are two states {}", show_name(&name)),
            ));
        }
        let node = if element.tag() == "GroupNode" {
            element.allow_only(&["EventList", "NodeRef"])?;
            Node::Group(element)
        } else {
            element.expect("SimpleNode")?;
            let state = draft.state(&name, span);
            if element.flag("Initial", false)? {
                draft.set_initial(state);
            }
            Node::Simple(state)
        };
        nodes.insert(name, node);
    }
    Ok(Nodes(nodes))
}

struct Step {
    source: (StateId, Span),
    event: (EventId, Span),
    target: (StateId, Span),
    /// The number of nodes in the one that the edge leaves: 1 unless that is a group.
    breadth: usize,
    clauses: Rc<[Clause]>,
}

impl Step {
    fn is_plain(&self) -> bool {
        matches!(&self.clauses[..], [only] if is_trivial(only))
    }
}

fn steps<'x>(
    graph: Element<'x>,
    nodes: &Nodes<'x>,
    events: &Events,
    scope: &mut Scope<'x, '_>,
    builder: &mut Builder,
) -> Reading<Vec<Step>> {
    let mut steps = Vec::new();
    for edge in graph.items("EdgeList") {
        edge.expect("Edge")?;
        edge.allow_only(&["LabelBlock", "GuardActionBlock"])?;
        let (source, target) = (edge.required("Source")?, edge.required("Target")?);
        let (sources, breadth) = nodes.members(nodes.find(source.clone())?, builder)?;
        let Node::Simple(state) = nodes.find(target.clone())? else {
            return Err(Remark::new(
                target.1,
                "an edge cannot end in a group of states",
            ));
        };
        let mut labels = Vec::new();
        for block in edge.children().filter(|child| child.tag() == "LabelBlock") {
            labels.extend(events.listed(block, scope, builder)?);
        }
        if labels.is_empty()
            && edge
                .items("LabelBlock")
                .all(|it| !it.tag().starts_with("Foreach"))
        {
            let help = "give it an event, an unobservable one for a silent move, or delete it";
            return Err(edge.error("this edge has no event").with_help(help));
        }
        let clauses: Rc<[Clause]> = clauses(edge, scope, builder)?.into();
        let size = edge
            .child("GuardActionBlock")
            .map_or(0, |it| it.0.range().len());
        let size = clauses
            .len()
            .saturating_mul(1 + size / BYTES_PER_ITEM / 4)
            .max(1);
        for (label, span) in labels {
            let Label::Event(event) = label else {
                return Err(Remark::new(span, "a proposition cannot label an edge"));
            };
            builder.expand(sources.len().saturating_mul(size), &span)?;
            steps.extend(sources.iter().map(|&member| Step {
                source: (member, source.1.clone()),
                event: (event, span.clone()),
                target: (state, target.1.clone()),
                breadth,
                clauses: Rc::clone(&clauses),
            }));
        }
    }
    Ok(steps)
}

/// In a deterministic graph, a group's edge gives way to a member's own edge on the same event.
fn without_overridden(steps: Vec<Step>, deterministic: bool) -> Reading<Vec<Step>> {
    if steps.iter().all(|step| step.breadth == 1) {
        return Ok(steps);
    }
    let mut narrowest = FxHashMap::default();
    for step in &steps {
        let own = (step.breadth, step.target.0, step.is_plain());
        let known = narrowest
            .entry((step.source.0, step.event.0))
            .or_insert(own);
        *known = own.min(*known);
    }
    let (mut kept, help) = (
        Vec::new(),
        "draw the edge from each state that should have it",
    );
    for step in steps {
        let (breadth, target, is_plain) = narrowest[&(step.source.0, step.event.0)];
        if step.breadth == breadth {
            kept.push(step);
        } else if !(is_plain && step.is_plain()) {
            let message = "a state in this group has its own edge on this event, and with guards or actions desc cannot tell which holds";
            return Err(Remark::new(step.event.1, message).with_help(help));
        } else if !deterministic && step.target.0 != target {
            let message = "a state in this group has its own edge on this event, and in a nondeterministic graph desc cannot tell whether both hold";
            return Err(Remark::new(step.event.1, message).with_help(help));
        }
    }
    Ok(kept)
}
