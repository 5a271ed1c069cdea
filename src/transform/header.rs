//! A transformed model, and the comment that says how it came about.

use super::Exception;
use super::work::Step;
use crate::model::{Model, Notion};

const WIDTH: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Transformed {
    /// It has one check, with the verdict and the expectation of the original.
    pub(crate) model: Model,
    pub(crate) exceptions: Vec<Exception>,
    pub(super) source: Notion,
    pub(super) steps: Vec<Step>,
}

impl Transformed {
    /// Lines of text for a comment above the model.
    pub(crate) fn header(&self) -> String {
        let (from, to) = (self.source, self.model.checks[0].notion);
        let mut text = format!(
            "From `{from}` to `{to}`: this model is opaque exactly when the original is.\n"
        );
        if !self.steps.is_empty() {
            text += "The steps follow Balun and Masopust, arXiv:2102.02889, section 4.\n\n";
        }
        for (index, step) in self.steps.iter().enumerate() {
            let paragraph = format!("{}. {}: {}", index + 1, step.title, step.effect);
            text += &wrapped(&paragraph, "   ");
        }
        for exception in &self.exceptions {
            text += "\n";
            text += &wrapped(&format!("Exception: {exception}."), "");
        }
        text
    }
}

fn wrapped(paragraph: &str, indent: &str) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for word in paragraph.split(' ') {
        let width = word.chars().count();
        if column > 0 && "// ".len() + column + 1 + width > WIDTH {
            text += "\n";
            text += indent;
            column = indent.len();
        } else if column > 0 {
            text += " ";
            column += 1;
        }
        text += word;
        column += width;
    }
    text + "\n"
}
