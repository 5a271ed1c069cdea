//! Finds the generators of a file, and reads their sections.

use super::alphabet::Alphabet;
use super::skip::skip;
use super::states::{Mention, States};
use super::tokens::{Kind, Node, Nodes, Tree, Value};
use crate::formats::builder::{Builder, Draft, Reading};

/// In the order in which they are read, whatever their order in the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Alphabet,
    States,
    Transitions,
    Initial,
    Marked,
    Other,
}

impl Section {
    fn of(node: Node) -> Self {
        match node.tag() {
            "Alphabet" | "A" => Self::Alphabet,
            "States" | "S" | "StateSet" => Self::States,
            "TransRel" | "T" | "TransitionRelation" => Self::Transitions,
            "InitStates" | "I" => Self::Initial,
            "MarkedStates" | "M" => Self::Marked,
            _ => Self::Other,
        }
    }
}

pub(in crate::formats) fn read(text: &str, builder: &mut Builder) -> Reading {
    let tree = Tree::parse(text, builder)?;
    generators(tree.roots(), builder)
}

fn generators(nodes: Nodes, builder: &mut Builder) -> Reading {
    let is_vector = |node: Node| node.tag().ends_with("Vector");
    let is_generator =
        |node: Node| node.tag().ends_with("Generator") || node.tag().ends_with("System");
    let has_generator = nodes
        .clone()
        .any(|node| is_vector(node) || is_generator(node));
    for node in nodes {
        if is_vector(node) {
            generators(node.children(), builder)?;
        } else if is_generator(node) {
            generator(node, builder)?;
        } else if has_generator && node.kind() == Kind::Element {
            let says_what_is_seen = matches!(node.tag(), "Observable" | "EventAttributes");
            if says_what_is_seen || Section::of(node) != Section::Other {
                let error = node.error("this section stands outside the generator");
                return Err(error.with_help("move it before `</Generator>`"));
            }
            skip(node, builder)?;
        } else if node.kind() == Kind::Name && node.value().text.ends_with(".gen") {
            let error = node.error("desc does not follow a vector's references to other files");
            return Err(error.with_help("`import` each of them in a `.des` file"));
        } else {
            let error = node.error("expected `<Generator>` here");
            return Err(error.with_help("a comment starts with `%`"));
        }
    }
    Ok(())
}

fn generator(outer: Node, builder: &mut Builder) -> Reading {
    // An old `<cGenerator>` holds a `<Generator>`, and lists the events' flags after it.
    let wrapped = outer
        .children()
        .next()
        .filter(|first| first.tag() == "Generator");
    let node = wrapped.unwrap_or(outer);
    let mut sections: Vec<Node> = node.children().collect();
    sections.extend(wrapped.into_iter().flat_map(|_| outer.children().skip(1)));

    let named = sections
        .first()
        .is_some_and(|first| first.kind() != Kind::Element);
    let name = named.then(|| sections.remove(0).value());
    let mut draft = match name.or_else(|| node.attribute("name")) {
        Some(Value { text, span }) if text != "Generator" => Draft::new(&text, span),
        _ => Draft::new("", node.span()),
    };
    if let Some(stray) = sections.iter().find(|node| node.kind() != Kind::Element) {
        return Err(stray.error("expected a section such as `<States>` here"));
    }
    if !sections
        .iter()
        .any(|&node| Section::of(node) == Section::Transitions)
    {
        return Err(node.error("this generator has no `<TransRel>` section"));
    }
    sections.sort_by_key(|&node| Section::of(node));

    let (mut alphabet, mut states) = (Alphabet::default(), States::default());
    for section in sections {
        match Section::of(section) {
            Section::Alphabet => alphabet.read(section, builder)?,
            Section::States => states.read(section, &mut draft, builder)?,
            Section::Transitions => {
                let mut nodes = section.children();
                while let Some((source, event, target)) = next_transition(&mut nodes, builder)? {
                    let source = states.end(source, builder)?;
                    let event = (alphabet.event(&event, builder)?, event.span);
                    draft.transition(source, event, states.end(target, builder)?);
                }
            }
            Section::Initial => {
                for state in states.subset(section, builder)? {
                    draft.set_initial(state);
                }
            }
            Section::Marked => {
                let marked = states.subset(section, builder)?;
                marked.into_iter().for_each(|state| draft.set_marked(state));
            }
            Section::Other => other_section(section, &mut alphabet, builder)?,
        }
    }
    alphabet.finish(&mut draft, builder);
    states.finish(&mut draft, builder)?;
    builder.add(draft);
    Ok(())
}

fn next_transition<'t>(
    nodes: &mut Nodes<'t>,
    builder: &mut Builder,
) -> Reading<Option<(Mention, Value<'t>, Mention)>> {
    while let Some(node) = nodes.next() {
        builder.tick()?;
        match node.kind() {
            Kind::Flags => {}
            Kind::Element if node.tag() == "Transition" => {
                let mut details = node.children().filter(|node| node.kind() == Kind::Element);
                details.try_for_each(|detail| skip(detail, builder))?;
                let end = |name: &str| node.required(name).map(Mention::of_attribute);
                return Ok(Some((end("x1")?, node.required("event")?, end("x2")?)));
            }
            Kind::Element => skip(node, builder)?,
            Kind::Name | Kind::Integer => {
                let mut next = || {
                    nodes
                        .next()
                        .filter(|node| matches!(node.kind(), Kind::Name | Kind::Integer))
                };
                let (Some(event), Some(target)) = (next(), next()) else {
                    return Err(node.error("a transition needs a source, an event and a target"));
                };
                return Ok(Some((
                    Mention::of_node(node)?,
                    event.value(),
                    Mention::of_node(target)?,
                )));
            }
        }
    }
    Ok(None)
}

fn other_section(section: Node, alphabet: &mut Alphabet, builder: &mut Builder) -> Reading {
    let holds_lists = || section.children().all(|list| list.kind() == Kind::Element);
    match section.tag() {
        "Observable" | "Controllable" => alphabet.read_list(section, builder),
        "EventAttributes" if holds_lists() => {
            let mut lists = section.children();
            lists.try_for_each(|list| other_section(list, alphabet, builder))
        }
        _ => skip(section, builder),
    }
}
