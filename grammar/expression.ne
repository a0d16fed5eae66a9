# Arithmetic inside ${...}. The result is in postfix order, so that it runs on a stack at any depth.
@preprocessor esmodule
@{%
import moo from "moo";

const lexer = moo.compile({
  space: { match: /\s+/, lineBreaks: true },
  number: /(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  name: /[A-Za-z_\u00c0-\u1fff\u3040-\ud7ff](?:[\w\u00c0-\u1fff\u3040-\ud7ff]|\.\w|\[-?\d+\])*/,
  comparison: ["==", "!=", "<=", ">=", "<", ">"],
  additive: ["+", "-"],
  multiplicative: ["*", "/", "%"],
  parenthesis: ["(", ")"],
  stray: moo.error,
});
const nextToken = lexer.next.bind(lexer);
lexer.next = () => {
  const token = nextToken();
  return token?.type === "space" ? nextToken() : token;
};

const term = (type, { text, offset }) => ({ type, text, start: offset, end: offset + text.length });
const binary = ([left, operator, right]) => left.concat(right, term("binary", operator));
%}
@lexer lexer

expression -> sum                 {% id %}
            | sum %comparison sum {% binary %}

sum -> product               {% id %}
     | sum %additive product {% binary %}

product -> signed                         {% id %}
         | product %multiplicative signed {% binary %}

signed -> atom             {% id %}
        | %additive signed {% ([sign, operand]) => operand.concat(term("sign", sign)) %}

atom -> %number            {% ([token]) => [term("number", token)] %}
      | %name              {% ([token]) => [term("name", token)] %}
      | "(" expression ")" {% ([, inner]) => inner %}
