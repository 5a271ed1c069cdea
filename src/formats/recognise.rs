//! Says what a file seems to be, where it is plainly not what its name promised.

use super::foreign::Remark;

const WHAT_IS_READ: &str = "desc reads `.des` text, and the `.fsm`, `.gen`, `.wmod` and `.xml` \
                            files of DESUMA, libFAUDES and Supremica";

#[derive(Clone, Copy)]
enum Kind {
    /// A format that is read, and its extension.
    Misnamed(&'static str, &'static str),
    Unread(&'static str),
}
use Kind::{Misnamed, Unread};

impl Kind {
    fn error(self, at: usize) -> Remark {
        let (what, help) = match self {
            Misnamed(what, extension) => (
                what,
                format!("desc reads it once its name ends in `.{extension}`"),
            ),
            Unread(what) => (what, WHAT_IS_READ.to_owned()),
        };
        Remark::new(at..at, format!("this seems to be {what}")).with_help(help)
    }
}

const TCT: Kind = Unread("a binary model of TCT, whose files end in `.DES` too");

const SIGNATURES: [(&[u8], Kind); 8] = [
    (b"CTCT", TCT),
    (b"Z8^0L;1", TCT),
    (b"PK\x03\x04", Unread("a ZIP archive or an office document")),
    (b"\xd0\xcf\x11\xe0", Unread("an office document")),
    (b"\x1f\x8b", Unread("a file compressed by gzip")),
    (b"%PDF-", Unread("a PDF document")),
    (b"\x89PNG", Unread("a PNG image")),
    (b"MATLAB 5.0 MAT-file", Unread("a data file of MATLAB")),
];

/// The error for the binary file of another program.
pub(super) fn binary(bytes: &[u8]) -> Option<Remark> {
    let (_, kind) = SIGNATURES
        .iter()
        .find(|(start, _)| bytes.starts_with(start))?;
    // A model may start with the same letters.
    bytes.contains(&0).then(|| kind.error(0))
}

/// The error for XML with this root element.
pub(super) fn xml(root: &str, at: usize) -> Remark {
    let kind = match root {
        "Module" => Misnamed("a module of Supremica", "wmod"),
        "Automata" | "SupremicaProject" => Misnamed("a set of Supremica's automata", "xml"),
        "Generator" | "cGenerator" | "GeneratorVector" => {
            Misnamed("a generator of libFAUDES", "gen")
        }
        "model" => Unread("a model of IDES"),
        "structure" => Unread("a model of JFLAP"),
        "nta" => Unread("a model of UPPAAL"),
        "pnml" => Unread("a Petri net in PNML"),
        "scxml" => Unread("a state chart in SCXML"),
        "html" => Unread("a web page"),
        _ => Unread("the XML of some other program"),
    };
    kind.error(at)
}

/// One error in place of the many that the parser found, for a text that is plainly no `.des`.
pub(crate) fn unlike_des(text: &str) -> Option<Remark> {
    let is_content = |line: &&str| !line.is_empty() && !line.starts_with("//");
    let lines = text.split(['\n', '\r']).map(str::trim).filter(is_content);
    let lines: Vec<&str> = lines.take(LINES_READ).collect();
    let first = *lines.iter().find(|line| !line.starts_with(['%', '#']))?;
    let at = text.find(first)?;
    if first.starts_with('<') && !first.starts_with("<<") {
        let mut tags = text[at..]
            .split('<')
            .filter(|tag| tag.starts_with(char::is_alphabetic));
        let name = tags
            .next()?
            .split(|c: char| c.is_whitespace() || c == '>' || c == '/')
            .next()?;
        return Some(xml(name.rsplit(':').next()?, at));
    }
    let numbers = |line: &str| {
        let words = line.split_whitespace().rev();
        words.take_while(|word| word.parse::<u32>().is_ok()).count()
    };
    let starts = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    let has_line = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let kind = if numbers(first) == first.split_whitespace().count()
        && numbers(first) <= 2
        && lines.get(1).is_some_and(|state| numbers(state) >= 2)
    {
        Misnamed("an automaton of DESUMA or DESops", "fsm")
    } else if starts(&["digraph ", "digraph{", "strict digraph"]) {
        Unread("a drawing for Graphviz")
    } else if starts(&["des (", "des("]) {
        Unread("a transition system in the Aldebaran format")
    } else if has_line("State size (") {
        Unread("a model of TCT, in its text form")
    } else if has_line("location") && lines.contains(&"end") {
        Unread("a model in CIF")
    } else if starts(&["{", "["]) && serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok() {
        Unread("JSON")
    } else if lines.len() >= FEWEST_LINES && !lines.iter().any(|line| is_like_des(line)) {
        Unread("some other kind of text: no line of it starts a `.des` statement")
    } else {
        return None;
    };
    Some(kind.error(at))
}

const LINES_READ: usize = 500;
/// A shorter text may be a first try at a model, which the parser's hints serve better.
const FEWEST_LINES: usize = 8;

fn is_like_des(line: &str) -> bool {
    const STARTS: [&str; 13] = [
        "observable",
        "unobservable",
        "events",
        "states",
        "initial",
        "marked",
        "secret",
        "check",
        "automaton",
        "language",
        "intruder",
        "const",
        "var",
    ];
    let word = line
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or_default();
    let is_transition = line
        .split_once("->")
        .is_some_and(|(before, _)| before.contains('-'));
    is_transition
        || line.starts_with("import \"")
        || STARTS.iter().any(|it| word.eq_ignore_ascii_case(it))
}
