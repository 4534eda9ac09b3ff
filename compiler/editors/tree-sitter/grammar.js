/// <reference types="tree-sitter-cli/dsl" />

/** The operators, loosest first. */
const LEVELS = [
  { group: prec.left, operators: ["|>"] },
  { group: prec.right, operators: ["||"] },
  { group: prec.right, operators: ["&&"] },
  { group: prec.left, operators: ["==", "!=", "<", "<=", ">", ">="] },
  { group: prec.right, operators: ["??"] },
  { group: prec.right, operators: ["::", "++"] },
  { group: prec.left, operators: ["+", "-"] },
  { group: prec.left, operators: ["*", "/", "%"] },
];
const NEGATION = LEVELS.length + 1;

/**
 * @param {RuleOrLiteral} separator
 * @param {RuleOrLiteral} rule
 */
const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));

/** @param {RuleOrLiteral} rule */
const commas = (rule) => optional(seq(separated(",", rule), optional(",")));

export default grammar({
  name: "soft",
  extras: ($) => [/[\s\p{White_Space}\uFEFF]/u, $.comment],
  word: ($) => $.name,

  rules: {
    source_file: ($) => repeat(choice($.attribute, $.definition, $.data, $.abbreviation, $.import)),

    attribute: ($) => prec.right(seq($.attribute_name, optional(seq("(", choice($._expression, $._settings), ")")))),
    _settings: ($) => seq($._field, "=", $._expression, optional(seq(",", optional($._settings)))),
    definition: ($) =>
      seq(
        "def",
        field("name", $.name),
        optional($.parameters),
        optional($._annotation),
        "=",
        field("body", $._expression),
      ),
    data: ($) => seq("data", $._heading, choice(seq(optional("|"), separated("|", $.variant)), $.record_type)),
    abbreviation: ($) => seq("type", $._heading, $._type),
    import: ($) => seq("import", $.string, optional(seq("as", alias($._capital, $.module)))),

    parameters: ($) => repeat1($._pattern_atom),
    _heading: ($) => seq(field("name", alias($._capital, $.type_name)), repeat(alias($.name, $.type_variable)), "="),
    record_type: ($) => seq("{", commas($.field_declaration), "}"),
    variant: ($) => seq(repeat($.attribute), alias($._capital, $.constructor_name), repeat($._type_atom)),
    field_declaration: ($) => seq(repeat($.attribute), $._field, $._annotation, optional(seq("=", $._expression))),
    _field: ($) => alias($.name, $.field),
    _qualifier: ($) => seq(alias($._capital, $.module), token.immediate(".")),

    _annotation: ($) => seq(":", $._type),
    _type: ($) => choice($._type_atom, $.type_application, $.function_type),
    function_type: ($) => prec.right(seq($._type, "->", $._type)),
    type_application: ($) => seq($._type_name, repeat1($._type_atom)),
    _type_atom: ($) => choice(alias($.name, $.type_variable), $._type_name, $.tuple_type, $.record_type),
    _type_name: ($) =>
      choice(
        alias($._capital, $.type_name),
        seq(repeat1($._qualifier), choice(alias($._capital, $.type_name), separated(token.immediate("."), $._field))),
      ),
    tuple_type: ($) => seq("(", commas($._type), ")"),

    _expression: ($) => choice($._atom, $.application, $.operation, $.negation, $.function, $.let, $.try, $.if),
    application: ($) => seq(field("function", $._atom), repeat1($._atom)),
    operation: ($) =>
      choice(
        ...LEVELS.flatMap(({ group, operators }, level) =>
          operators.map((operator) => group(level + 1, seq($._expression, alias(operator, $.operator), $._expression))),
        ),
      ),
    negation: ($) => prec(NEGATION, seq(alias("-", $.operator), $._expression)),
    function: ($) => prec.right(seq("fun", $.parameters, "->", $._expression)),
    let: ($) =>
      prec.right(
        seq(
          repeat($.attribute),
          "let",
          repeat($.attribute),
          choice($._pattern, seq(field("function", $.name), $.parameters)),
          "=",
          $._expression,
          "in",
          $._expression,
        ),
      ),
    try: ($) => prec.right(seq("let?", $._pattern, "=", $._expression, "in", $._expression)),
    if: ($) => prec.right(seq("if", $._expression, "then", $._expression, "else", $._expression)),

    _atom: ($) =>
      choice(
        $.name,
        $.qualified_name,
        $._constructor,
        $._literal,
        $.tuple,
        $.section,
        $.list,
        $.record,
        $.selection,
        $.case,
        $.fold,
        $.for,
      ),
    qualified_name: ($) => seq($._qualifier, $.name),
    _constructor: ($) => seq(optional($._qualifier), alias($._capital, $.constructor_name)),
    tuple: ($) => seq("(", commas(seq($._expression, optional($._annotation))), ")"),
    section: ($) => seq("(", alias(choice(...LEVELS.flatMap(({ operators }) => operators)), $.operator), ")"),
    list: ($) => seq("[", commas($._expression), "]"),
    record: ($) => seq("{", optional(seq($._expression, "with")), commas($.field_value), "}"),
    field_value: ($) => seq($._field, optional(seq("=", $._expression))),
    selection: ($) =>
      seq(
        choice($.name, $.qualified_name, $.tuple, $.record, $.selection),
        choice(token.immediate("."), token.immediate("?.")),
        $._field,
      ),
    case: ($) => seq("case", $._arms),
    fold: ($) => seq("fold", $._arms),
    _arms: ($) => seq($._expression, "of", optional("|"), separated("|", $.arm), "end"),
    arm: ($) => seq($._pattern, optional($.guard), "->", $._expression),
    guard: ($) => seq("if", $._expression),
    for: ($) =>
      seq("for", $._pattern, "in", $._expression, "with", $._pattern, "=", $._expression, "do", $._expression, "end"),

    _pattern: ($) => choice($._pattern_atom, $.constructor_pattern, $.cons_pattern, $.or_pattern, $.named_pattern),
    or_pattern: ($) => prec.left(1, seq($._pattern, "|", $._pattern)),
    named_pattern: ($) => prec.right(2, seq($.name, "@", $._pattern)),
    cons_pattern: ($) => prec.right(3, seq($._pattern, alias("::", $.operator), $._pattern)),
    constructor_pattern: ($) => seq($._constructor, repeat1($._pattern_atom)),
    _pattern_atom: ($) =>
      choice(
        $.wildcard,
        $.name,
        $._constructor,
        $._literal,
        $.negative_pattern,
        $.tuple_pattern,
        $.list_pattern,
        $.record_pattern,
      ),
    negative_pattern: ($) => seq(alias("-", $.operator), $.number),
    tuple_pattern: ($) => seq("(", commas(seq($._pattern, optional($._annotation))), ")"),
    list_pattern: ($) => seq("[", commas($._pattern), "]"),
    record_pattern: ($) => seq("{", commas(seq($._field, optional(seq("=", $._pattern)))), "}"),

    _literal: ($) => choice($.number, $.boolean, $.character, $.string),
    number: () => /(0x[0-9a-fA-F_]+|0b[01_]+|[0-9][0-9_]*)n?|[0-9][0-9_]*\.[0-9][0-9_]*([eE][-+]?[0-9]+)?/,
    boolean: () => choice("true", "false"),
    character: () => /'([^'\\\n]|\\.)+'/,
    string: ($) =>
      seq('"', repeat(choice(token.immediate(prec(1, /[^"\\\n]+/)), $.escape, $.interpolation)), token.immediate('"')),
    interpolation: ($) => seq(token.immediate("\\("), $._expression, ")"),
    escape: () => token.immediate(/\\([ntr\\"']|u\{[0-9a-fA-F]+\})/),

    wildcard: () => "_",
    name: () => /[_\p{Ll}\p{Lo}\p{Lm}\p{Lt}][\p{XID_Continue}']*/u,
    _capital: () => /\p{Lu}[\p{XID_Continue}']*/u,
    attribute_name: () => /@[a-z_]+/,
    comment: () => /--[^\r\n]*/,
  },
});
