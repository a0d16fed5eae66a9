# Qapir's QTL. A selector or a bare value is a run of tokens, and src/formats/qapir/qtl.ts reads it from the source.
@preprocessor esmodule
@{%
import moo from "moo";

const lexer = moo.compile({
  space: { match: /\s+/, lineBreaks: true },
  keyword: /(?:SELECT_ALL|SELECT|FROM|AS|AND|SET|EXPECT_ALL|EXPECT|IF_EXISTS)(?![^\s;])/,
  variable: /\$\{[^{}\s]*\}/,
  quoted: /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/,
  sign: ["[", "]", ",", ";"],
  // A quote after an operator or a parenthesis belongs to a JSONPath filter, and may hold anything.
  word: /(?:[=(<>] *(?:"[^"\n]*"|'[^'\n]*')|[^\s;,\[\]"])+/,
  stray: moo.error,
});
const nextToken = lexer.next.bind(lexer);
lexer.next = () => {
  const token = nextToken();
  return token?.type === "space" ? nextToken() : token;
};

const token = ([{ type, offset, text }]) => ({ type, start: offset, end: offset + text.length });
const one = ([first]) => [first];
const append = ([list, next]) => [...list, next];
const appendAfterSign = ([list, , next]) => [...list, next];
const run = ([tokens]) => ({ type: "run", tokens, start: tokens[0].start, end: tokens.at(-1).end });
const clause = ([keyword, parts]) => ({ keyword: keyword.text, parts, ...token([keyword]) });
%}
@lexer lexer

program -> statement         {% one %}
         | program statement {% append %}

statement -> clauses ";" {% id %}

clauses -> clause         {% one %}
         | clauses clause {% append %}

clause -> "FROM" source                     {% clause %}
        | "SELECT" selections "AND":?       {% clause %}
        | "SELECT_ALL" selections "AND":?   {% clause %}
        | "SET" assignments "AND":?         {% clause %}
        | "EXPECT" expectations "AND":?     {% clause %}
        | "EXPECT_ALL" expectations "AND":? {% clause %}

source -> variable {% ([variable]) => [{ variable }] %}

selections -> selection                  {% one %}
            | selections "AND" selection {% appendAfterSign %}
selection -> selector "AS" variable {% ([tokens, , variable]) => ({ variable, value: run([tokens]) }) %}
selector -> piece        {% one %}
          | selector any {% append %}

assignments -> assignment                   {% one %}
             | assignments "AND" assignment {% appendAfterSign %}
assignment -> variable value {% ([variable, value]) => ({ variable, value }) %}

expectations -> expectation                    {% one %}
              | expectations "AND" expectation {% appendAfterSign %}
expectation -> "IF_EXISTS":? variable %word value:?
  {% ([guard, variable, term, value]) => ({ variable, term: token([term]), value: value ?? undefined, ifExists: guard !== null }) %}

value -> list     {% id %}
       | selector {% run %}

list -> "[" "]"             {% ([open, close]) => ({ type: "list", items: [], start: open.offset, end: close.offset + 1 }) %}
      | "[" items ",":? "]" {% ([open, items, , close]) => ({ type: "list", items, start: open.offset, end: close.offset + 1 }) %}
items -> item           {% one %}
       | items "," item {% appendAfterSign %}
item -> list   {% id %}
      | pieces {% run %}
pieces -> piece        {% one %}
        | pieces piece {% append %}

any -> piece {% id %}
     | "["   {% token %}
     | "]"   {% token %}
     | ","   {% token %}
piece -> variable {% id %}
       | %word    {% token %}
       | %quoted  {% token %}
variable -> %variable {% token %}
