//! Completion of the path after `import` or `from`.

use std::path::Path;

use super::cursor::Surroundings;
use crate::compile::Compilation;
use crate::formats::Format;
use crate::syntax::{Span, TokenKind, quote};

#[derive(Debug)]
pub(crate) struct FolderEntry {
    pub(crate) name: String,
    pub(crate) is_folder: bool,
}

pub(super) type ListFolder = dyn Fn(&Path) -> Vec<FolderEntry>;

/// What to replace, and the paths that fit, as they are written. `None` unless the offset is between
/// the quotes of a path.
pub(super) fn complete(
    compilation: &Compilation,
    around: &Surroundings,
    offset: u32,
    list: &ListFolder,
) -> Option<(Span, Vec<String>)> {
    let (root, word) = (compilation.sources.root(), around.word?);
    let before: Vec<&str> = (around.before.iter().map(|it| it.span.of(&root.text))).collect();
    let is_inside = match word.kind {
        TokenKind::Quoted => offset < word.span.end,
        kind => kind == TokenKind::OpenQuote,
    };
    if !is_inside
        || !matches!(
            before[..],
            ["import"] | ["automaton" | "language", _, "from"]
        )
    {
        return None;
    }
    let typed = &root.text[word.span.start as usize + 1..offset as usize];
    let (folder, last) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let folder = root.path.parent()?.join(folder);
    let mut found = Vec::new();
    for entry in list(&folder) {
        let path = folder.join(&entry.name);
        let is_des = path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("des"));
        let is_model = path != root.path && (is_des || Format::of_path(&path).is_some());
        if (entry.is_folder || is_model) && !entry.name.starts_with('.') {
            let (quoted, slash) = (quote(&entry.name), if entry.is_folder { "/" } else { "" });
            found.push(format!("{}{slash}", &quoted[1..quoted.len() - 1]));
        }
    }
    found.sort();
    Some((
        Span::new(offset as usize - last.len(), offset as usize),
        found,
    ))
}
