//! A graph in the model's words: labels, marks and a caption.

/// Of more automata and variables, a state names only those that have moved: a shortened tuple
/// would make different states look alike.
pub(super) const LONGEST_TUPLE: usize = 8;

#[derive(Default)]
pub(super) struct Picture {
    pub(super) is_observer: bool,
    /// Whether a state is a tuple, and so has a wide label.
    pub(super) is_product: bool,
    pub(super) shapes: Vec<Shape>,
    /// Sorted by source.
    pub(super) arrows: Vec<Arrow>,
    /// On a grid, the column and the row of each shape.
    pub(super) cells: Option<Vec<[usize; 2]>>,
    pub(super) starts_anywhere: bool,
    pub(super) has_silent: bool,
    pub(super) complete: bool,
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
