//! The words of the language, each in a line, for completion and hover.

use crate::syntax::Keyword;

/// Empty for a word that is not of the language, and for a notion that the report defines.
pub(super) fn meaning(word: &str) -> &'static str {
    match word {
        "events" => "declares events",
        "observable" => "declares events that the intruder sees",
        "unobservable" => "declares events that the intruder does not see",
        "uncontrollable" => "events that a supervisor cannot forbid",
        "alphabet" => "events that the automaton shares with no transition on them, and so blocks",
        "states" => "declares the states, so that a misspelt one is an error",
        "initial" => "the states that a run may start in",
        "marked" => "the marked states: those in which a language accepts",
        "automaton" => "one part of the system; parts take the events that they share together",
        "language" => "a set of strings of events, for an lbo check",
        "intruder" => "another intruder, who sees just what the block lists",
        "import" => "brings in the automata and events of a file",
        "from" => "takes the automaton from a file",
        "secret" => "what the intruder must never be sure of",
        "nonsecret" => "what counts as cover; all that is in neither set is then neutral",
        "pairs" => "pairs of an initial and a final state, for an ifo check",
        "check" => "asks whether the secret is safe under a notion of opacity",
        "observe" => "shows what the intruder knows after seeing these events",
        "const" => "names a number; at top level, `-D` can replace it",
        "var" => "a variable of the whole system, with its range and its first values",
        "for" => "repeats statements, once for each value",
        "in" => "the values, with both ends included",
        "if" => "keeps a block, or allows a transition, only where a condition holds",
        "else" => "the statements for when the condition does not hold",
        "do" => "assigns to variables as the transition is taken",
        "of" => "gives this check a secret of its own",
        "as" => "a mask: the intruder sees this name in place of the event",
        "all" => "every state",
        "none" => "the empty set",
        "not" => "every other state",
        "and" => "both hold",
        "or" => "either holds",
        "any" => "any one event",
        "eps" => "the empty string",
        "kso" => "the intruder can never be sure of a secret state up to K steps back",
        "max" => "finds the least K that leaks",
        "strong" => "the intruder must not even learn that a secret state was visited",
        "by" => "names the intruder",
        "expect" => "the verdict that counts as success",
        "leak" => "some observation reveals the secret",
        "opaque" => "no observation reveals the secret",
        _ => "",
    }
}

pub(super) fn snippet(keyword: Keyword) -> Option<&'static str> {
    match keyword {
        Keyword::Automaton => Some("automaton ${1:name} {\n\tinitial ${2:start}\n\t$0\n}"),
        Keyword::Language => {
            Some("language ${1:name} {\n\tinitial ${2:start}\n\tmarked ${3:end}\n\t$0\n}")
        }
        Keyword::Intruder => Some("intruder ${1:name} { observable $0 }"),
        Keyword::Import => Some("import \"$0\""),
        Keyword::Const => Some("const ${1:N} = $0"),
        Keyword::Var => Some("var ${1:name} in ${2:0}..${3:1} = ${4:0}"),
        Keyword::For => Some("for ${1:i} in ${2:1}..${3:N} {\n\t$0\n}"),
        Keyword::If => Some("if $1 {\n\t$0\n}"),
        _ => None,
    }
}
