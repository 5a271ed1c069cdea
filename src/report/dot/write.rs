//! A picture as DOT. No mark relies on colour alone.

use std::collections::VecDeque;
use std::fmt::Write;

use super::painter;
use super::picture::{Arrow, Picture, Shape};
use crate::engine::excerpt::{Excerpt, Request};
use crate::model::Model;

const FONT: &str = "Helvetica";
const FAINT: &str = "#6b7280";
const SECRET_FILL: &str = "#fecaca";
const LEAK: &str = "#b91c1c";
/// An edge within a rank crosses its own label, so up to here it may push its target a rank on.
const FEW_NODES: usize = 10;
const MOST_ROUTED: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub(crate) dot: String,
    /// What is drawn, where that is only a part. The caption says it too.
    pub(crate) part: Option<String>,
}

pub(crate) fn draw(model: &Model, request: Request, excerpt: Excerpt) -> Drawing {
    let picture = painter::picture(model, request, excerpt);
    let (dot, part) = (dot(&picture), picture.part);
    Drawing { dot, part }
}

fn dot(picture: &Picture) -> String {
    let boxed = picture.is_product || picture.is_observer || picture.cells.is_some();
    let outline = if boxed { "box" } else { "ellipse" };
    let direction = if picture.is_product { "TB" } else { "LR" };
    let caption = quote(&[&[String::new()], &picture.caption[..]].concat());
    let mut dot = format!(
        "digraph desc {{\n  graph [rankdir={direction}, pad=0.2, ranksep=0.35, fontname={FONT}, fontsize=10, label={caption}];\n  \
         node [shape={outline}, width=0.45, height=0.45, margin=\"0.08,0.04\", fontname={FONT}, fontsize=12];\n  \
         edge [arrowsize=0.7, fontname={FONT}, fontsize=11];\n"
    );
    let pitch = pitch(picture);
    if picture.cells.is_some() {
        // Routing edges round the nodes takes Graphviz minutes on a large grid.
        let splines = picture.shapes.len() <= MOST_ROUTED;
        let _ = writeln!(
            dot,
            "  graph [layout=neato, splines={splines}];\n  edge [fontsize=9];"
        );
    }
    for (id, shape) in picture.shapes.iter().enumerate() {
        // At a distance from the shape's cell, in cells.
        let pin = |across: f64, down: f64| match &picture.cells {
            Some(cells) => {
                let [x, y] = cells[id].map(|at| at as f64);
                let (x, y) = ((x + across) * pitch[0], 0.0 - (y + down) * pitch[1]);
                format!(", pos=\"{x:.2},{y:.2}!\"")
            }
            None => String::new(),
        };
        let _ = writeln!(
            dot,
            "  n{id} [{}{}];",
            node(shape).join(", "),
            pin(0.0, 0.0)
        );
        if shape.initial && !picture.starts_anywhere {
            let pin = pin(-0.33, -0.4);
            let _ = writeln!(dot, "  start{id} [shape=point, width=0.06{pin}];");
            let _ = writeln!(dot, "  start{id} -> n{id};");
        }
        if shape.cut {
            let pin = pin(0.35, 0.42);
            let _ = writeln!(
                dot,
                "  more{id} [shape=plain, label=\"…\", fontcolor=\"{FAINT}\"{pin}];"
            );
            let _ = writeln!(
                dot,
                "  n{id} -> more{id} [style=dotted, color=\"{FAINT}\"];"
            );
        }
    }
    let (depths, is_large) = (depths(picture), picture.shapes.len() > FEW_NODES);
    let is_ranked = picture.cells.is_none();
    for arrow in &picture.arrows {
        let (mut tail, mut head, mut attributes) =
            (arrow.source, arrow.target, edge(arrow, picture));
        // Graphviz ranks nodes by where edges point; left to itself, it unrolls every cycle.
        if is_ranked && depths[tail] > depths[head] {
            (tail, head) = (head, tail);
            attributes.push("dir=back".to_owned());
        } else if depths[tail] == depths[head] && tail != head && is_large && is_ranked {
            attributes.push("constraint=false".to_owned());
        }
        let _ = writeln!(dot, "  n{tail} -> n{head} [{}];", attributes.join(", "));
    }
    dot + "}\n"
}

/// The inches from one cell of a grid to the next, across and down: room for a name and two labels.
fn pitch(picture: &Picture) -> [f64; 2] {
    const LETTER: f64 = 0.085;
    let longest = |lines: &Vec<String>| lines.iter().map(|line| line.chars().count()).max();
    let name = picture
        .shapes
        .iter()
        .filter_map(|it| longest(&it.lines))
        .max();
    let label = picture
        .arrows
        .iter()
        .filter_map(|it| longest(&it.lines))
        .max();
    let [name, label] = [name, label].map(|it| it.unwrap_or(0) as f64 * LETTER);
    [0.5 + name.max(label) + label, 1.25]
}

/// Each node's distance from the start, by way of the leak where that passes it.
fn depths(picture: &Picture) -> Vec<usize> {
    let shapes = &picture.shapes;
    let own = |shape: &Shape| shape.visited.or(shape.initial.then_some(0));
    let mut depths: Vec<Option<usize>> = shapes.iter().map(own).collect();
    let mut pending: VecDeque<usize> = (0..shapes.len())
        .filter(|&id| depths[id].is_some())
        .collect();
    pending.make_contiguous().sort_by_key(|&id| depths[id]);
    while let Some(source) = pending.pop_front() {
        let later = &picture.arrows[picture
            .arrows
            .partition_point(|arrow| arrow.source < source)..];
        for arrow in later.iter().take_while(|arrow| arrow.source == source) {
            if depths[arrow.target].is_none() {
                depths[arrow.target] = depths[source].map(|depth| depth + 1);
                pending.push_back(arrow.target);
            }
        }
    }
    // Those that nothing reaches come last, in their own order.
    let deepest = depths.iter().flatten().max().map_or(0, |depth| depth + 1);
    (deepest..)
        .zip(depths)
        .map(|(last, depth)| depth.unwrap_or(last))
        .collect()
}

fn node(shape: &Shape) -> Vec<String> {
    let mut attributes = vec![format!("label={}", quote(&shape.lines))];
    if shape.secret {
        attributes.push(format!("style=filled, fillcolor=\"{SECRET_FILL}\""));
    } else if shape.neutral {
        attributes.push("style=dashed".to_owned());
    }
    attributes.extend(shape.marked.then(|| "peripheries=2".to_owned()));
    attributes.extend(
        shape
            .visited
            .map(|_| format!("color=\"{LEAK}\", penwidth=2.2")),
    );
    attributes
}

fn edge(arrow: &Arrow, picture: &Picture) -> Vec<String> {
    // Graphviz starts a label right on an edge that runs downwards.
    let margin = if picture.is_product { "  " } else { "" };
    let lines = Vec::from_iter(arrow.lines.iter().map(|line| format!("{margin}{line}")));
    // On a grid, a label stands to the left of its edge's start, clear of the way back.
    let kind = picture.cells.as_ref().map_or("label", |_| "taillabel");
    let mut attributes = vec![format!("{kind}={}", quote(&lines))];
    if let Some(cells) = &picture.cells {
        let half = lines.iter().map(|it| it.chars().count()).max().unwrap_or(0) as f64 * 0.25;
        let tall = 0.3 + 0.5 * lines.len() as f64;
        let (along, aside) = match cells[arrow.source][1] == cells[arrow.target][1] {
            true => (half + 0.6, tall),
            false => (tall + 0.6, half + 0.3),
        };
        let (angle, distance) = (aside.atan2(along).to_degrees(), aside.hypot(along));
        attributes.push(format!(
            "labelangle={angle:.0}, labeldistance={distance:.1}"
        ));
    }
    attributes.extend(arrow.silent.then(|| "style=dashed".to_owned()));
    if arrow.taken {
        attributes.push(format!(
            "color=\"{LEAK}\", fontcolor=\"{LEAK}\", penwidth=2.2, weight=4"
        ));
    } else if arrow.silent {
        attributes.push(format!("color=\"{FAINT}\", fontcolor=\"{FAINT}\""));
    }
    attributes
}

/// Graphviz reads escapes such as `\N`, and HTML entities, in any label. It also copies into SVG
/// two characters that XML forbids.
pub(in crate::report) fn quote(lines: &[String]) -> String {
    let escape = |line: &String| {
        line.replace('\u{fffe}', r"\ufffe")
            .replace('\u{ffff}', r"\uffff")
            .replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let lines: Vec<String> = lines.iter().map(escape).collect();
    format!("\"{}\"", lines.join(r"\n"))
}
