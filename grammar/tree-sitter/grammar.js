// The .des language, as docs/language.md describes it.

const STATEMENT_WORDS = [
  "events",
  "observable",
  "unobservable",
  "uncontrollable",
  "alphabet",
  "states",
  "initial",
  "marked",
  "secret",
  "nonsecret",
  "check",
  "observe",
  "import",
  "automaton",
  "language",
  "intruder",
  "const",
  "var",
  "for",
  "if",
];

/** A word in any letter case. */
const caseless = (word) => new RegExp([...word].map((letter) => `[${letter}${letter.toUpperCase()}]`).join(""));

/** After a comma, a list goes on across lines. */
const list = ($, item) => seq(item, repeat(seq(",", repeat($._newline), item)));

/** A statement needs no `;` after a block. */
const statements = ($) =>
  seq(repeat(choice(seq(optional($._statement), choice($._newline, ";")), $._compound)), optional($._statement));

const indexed = ($, stem) => seq(stem, optional($.index));

const definition = ($, word, name) =>
  seq(word, indexed($, field("name", name)), choice($.block, seq("from", $.path, optional($.block))));

module.exports = grammar({
  name: "des",

  word: ($) => $._bare_name,

  extras: ($) => [$.comment, /[\t\v\f\p{Zs}\u0085\u2028\u2029\uFEFF]/u],

  // In a condition, only what follows a name tells whether it is a state, an automaton or a number.
  conflicts: ($) => [
    [$.state, $.automaton_name],
    [$._name, $.number],
    [$._name, $.number_name],
  ],

  rules: {
    source_file: statements,

    block: ($) => seq("{", statements($), "}"),

    _statement: ($) =>
      choice(
        $.transition,
        $.event_list,
        $.observable,
        $.state_list,
        $.secret_states,
        $.secret_pairs,
        $.secret_language,
        $.check,
        $.observe,
        $.import,
        $.constant,
        $.variable,
      ),

    _compound: ($) => choice($.automaton, $.language, $.intruder, $.loop, $.branch),

    transition: ($) =>
      seq(
        indexed($, field("source", alias($._source, $.state))),
        "-",
        list($, $._event),
        "->",
        list($, indexed($, field("target", $.state))),
        optional($.guard),
        optional($.assignments),
      ),

    // No word is reserved: before a dash, a statement's word is a state.
    _source: ($) => prec(1, choice($._name, ...STATEMENT_WORDS)),

    guard: ($) => seq("if", $._condition),
    assignments: ($) => seq("do", list($, seq(indexed($, $.number_name), ":=", $._range))),

    constant: ($) => seq("const", $.number_name, "=", $._expression),
    variable: ($) => seq("var", indexed($, $.number_name), "in", $._range, "=", $._range),
    loop: ($) => seq("for", list($, seq($.number_name, "in", $._range)), $.block),
    branch: ($) => seq("if", $._condition, $.block, optional(seq("else", choice($.block, $.branch)))),

    index: ($) => seq("[", list($, $._range), "]"),
    _range: ($) => choice($._expression, $.range),
    range: ($) => seq($._expression, "..", $._expression),

    _expression: ($) =>
      choice($.number, indexed($, $.number_name), $.negation, $.operation, $.call, seq("(", $._expression, ")")),
    negation: ($) => prec(6, seq("-", $._expression)),
    operation: ($) =>
      choice(
        prec.left(5, seq($._expression, choice("*", "/", "%"), $._expression)),
        prec.left(4, seq($._expression, choice("+", "-"), $._expression)),
      ),
    call: ($) =>
      choice(
        seq(choice("min", "max"), "(", $._expression, ",", repeat($._newline), $._expression, ")"),
        seq("abs", "(", $._expression, ")"),
      ),

    event_list: ($) => seq(choice("events", "unobservable", "uncontrollable", "alphabet"), list($, $._event)),

    observable: ($) => seq("observable", list($, choice($._event, $.mask))),

    mask: ($) => seq($._event, "as", indexed($, $.symbol)),

    state_list: ($) =>
      choice(
        seq("states", list($, $._state)),
        seq(choice("initial", "marked"), choice($.all, $.none, list($, $._state))),
      ),

    _secrecy: () => choice("secret", "nonsecret"),

    secret_states: ($) => seq($._secrecy, list($, $._condition)),

    secret_pairs: ($) => seq($._secrecy, "pairs", choice($.none, list($, $.pair))),

    pair: ($) => seq("(", field("start", $._condition), ",", repeat($._newline), field("end", $._condition), ")"),

    _condition: ($) => choice($._atom, $.not, $.and, $.or, seq("(", $._condition, ")")),
    _atom: ($) => choice($._state, $.qualified_state, $.comparison, $.all, $.none, $.marked),

    qualified_state: ($) => seq(indexed($, $.automaton_name), ".", $._state),
    comparison: ($) => seq($._expression, choice("==", "!=", "<", "<=", ">", ">="), $._expression),
    not: ($) => prec(3, seq("not", $._condition)),
    and: ($) => prec.left(2, seq($._condition, "and", $._condition)),
    or: ($) => prec.left(1, seq($._condition, "or", $._condition)),

    secret_language: ($) => seq($._secrecy, "language", $._regex),

    _regex: ($) => choice($._option, $.union),
    union: ($) => seq($._option, repeat1(seq("|", $._option))),
    _option: ($) => choice($._factor, $.sequence),
    sequence: ($) => seq($._factor, repeat1($._factor)),
    // The name of a `language` block reads as an event: only the compiler can tell them apart.
    _factor: ($) => choice($._event, $.any, $.eps, $.none, $.repetition, seq("(", $._regex, ")")),
    // `a + b` is an error, because textbooks mean a union by it.
    repetition: ($) => seq($._factor, choice("*", token.immediate("+"), "?")),

    check: ($) =>
      seq(
        "check",
        optional("strong"),
        $._notion,
        optional(seq("of", $._condition)),
        optional($._by),
        optional(seq("expect", $.verdict)),
      ),

    _notion: ($) =>
      choice(
        alias(choice(...["cso", "iso", "ifo", "lbo", "inso"].map(caseless)), $.notion),
        seq(alias(caseless("kso"), $.notion), choice($._expression, $.max)),
      ),

    verdict: () => choice("leak", "opaque"),

    observe: ($) => seq("observe", list($, $._event), optional($._by)),

    _by: ($) => seq("by", indexed($, $.intruder_name)),

    import: ($) => seq("import", $.path),
    automaton: ($) => definition($, "automaton", $.automaton_name),
    language: ($) => definition($, "language", $.language_name),
    intruder: ($) => seq("intruder", indexed($, field("name", $.intruder_name)), $.block),

    _state: ($) => indexed($, $.state),
    _event: ($) => indexed($, $.event),

    state: ($) => $._name,
    event: ($) => $._name,
    symbol: ($) => $._name,
    automaton_name: ($) => $._name,
    language_name: ($) => $._name,
    intruder_name: ($) => $._name,
    // A constant, a loop name or a variable: only the compiler can tell them apart.
    number_name: ($) => choice($._bare_name, $._quoted, "min", "max", "abs"),
    path: ($) => $._quoted,

    all: () => "all",
    none: () => "none",
    marked: () => "marked",
    any: () => "any",
    eps: () => "eps",
    max: () => prec(1, "max"),

    _name: ($) => choice($._bare_name, $._quoted, $._digits, "min", "max", "abs"),
    number: ($) => $._digits,
    // Before `_bare_name`, which matches the same text.
    _digits: () => /[0-9]+/,
    _bare_name: () => /[\p{L}\p{N}\p{M}_][\p{L}\p{N}\p{M}_']*/u,
    _quoted: () => /"([^"\\\r\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/,
    comment: () => /(\/\/|#)[^\r\n]*/,
    _newline: () => /\r\n|\r|\n/,
  },
});
