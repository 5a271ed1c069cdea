//! The words under a picture.

use super::picture::{LONGEST_TUPLE, Picture, Shape};
use crate::engine::excerpt::{Request, Subject};
use crate::model::Model;
use crate::report::{notion, words};

pub(super) fn add(model: &Model, request: Request, picture: &mut Picture) {
    let mut caption = vec![title(model, request)];
    if let Some(witness) = request.leak {
        let statement = notion::statement(model, &request.check);
        let view = model.view_of(request.check.intruder);
        caption.push(match words::observation(view, &witness.observation) {
            seen if seen.is_empty() => format!("check {statement} leaks before anything is seen"),
            seen => format!("check {statement} leaks after: {seen}"),
        });
    }
    if !picture.complete {
        let noun = if picture.is_observer {
            "estimate"
        } else {
            "state"
        };
        let nodes = words::counted(picture.shapes.len(), noun);
        let centre = request.leak.map_or("start", |_| "leak");
        let part = format!("only a part is drawn: {nodes} around the {centre}");
        caption.push(format!("{part}; a dotted arrow leads on"));
        picture.part = Some(part);
    }
    caption.extend(legend(picture));
    picture.caption = caption;
}

fn title(model: &Model, request: Request) -> String {
    let intruder = words::intruder(model, request.check.intruder).replace('`', "");
    let for_whom = (request.check.intruder).map_or(String::new(), |_| format!(", for {intruder}"));
    let title = match request.subject {
        Subject::Automaton(part) => {
            return match &*model.automata[part].name {
                "" => format!("the automaton{for_whom}"),
                name => format!("automaton {}{for_whom}", words::name(name)),
            };
        }
        Subject::System => format!("the system{for_whom}"),
        Subject::Projected => format!("the system as {intruder} sees it, without silent moves"),
        Subject::Observer => format!("the observer: the states that {intruder} holds possible"),
    };
    let notation = match model.automata.len() + model.variables.len() {
        ..=LONGEST_TUPLE => words::tuple_legend(model),
        _ if request.leak.is_some() => {
            Some("a state leaves out what is as at the leak's start".into())
        }
        _ => Some("a state leaves out what still is as it must start".into()),
    };
    notation.map_or(title.clone(), |notation| format!("{title}; {notation}"))
}

/// Explains only the marks that occur.
fn legend(picture: &Picture) -> Vec<String> {
    let any = |has: fn(&Shape) -> bool| picture.shapes.iter().any(has);
    let mut lines = picture.shapes.iter().flat_map(|shape| &shape.lines);
    let starred = lines.any(|line| line.ends_with('*') || line.contains("*,"));
    let has_filled = picture.is_observer && any(|it| it.secret);
    let has_leak = any(|it| it.visited.is_some());
    let entries = [
        (picture.starts_anywhere, "every state is initial"),
        (starred, "* secret"),
        (has_filled, "filled: secret, with no non-secret state"),
        (any(|it| it.neutral), "dashed outline: neutral"),
        (any(|it| it.marked), "double outline: marked"),
        (picture.has_silent, "(event): silent"),
        (has_leak, "bold: the leak, with its steps numbered"),
    ];
    let shown = entries.iter().filter(|entry| entry.0).map(|entry| entry.1);
    let shown: Vec<&str> = shown.collect();
    shown.chunks(3).map(|line| line.join("   ·   ")).collect()
}
