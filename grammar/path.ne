# Paths such as items.[price>100].name. src/lang/path/parse.ts gives the syntax tree its meaning.
# What brackets hold is parsed one way only; whether it is an index, a key or a filter is decided there.
@preprocessor esmodule
@{%
import moo from "moo";

const quoted = { match: /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/, lineBreaks: true };
const lexer = moo.states({
  path: {
    pick: ["first()", "last()", "all()"].map((name) => `.${name}`),
    key: /[\w$@\-\u00a1-\uffff]+/,
    open: /\[ */,
    close: / *\]/,
    operator: { match: / *(?:==|!=|<=|>=|=|<|>) */, push: "value" },
    quoted,
    dot: ".",
    star: "*",
    hash: "#",
    stray: moo.error,
  },
  value: {
    quoted: { ...quoted, pop: 1 },
    bare: { match: /[^\]'"=!<> ](?:[^\]]*[^\] ])?/, lineBreaks: true, pop: 1 },
    stray: moo.error,
  },
});

const spanOf = (first, last = first) => ({ start: first.offset, end: last.offset + last.text.length });
const token = ([one]) => ({ type: one.type, ...spanOf(one) });
const append = ([steps, step]) => [...steps, step];
%}
@lexer lexer

query -> steps       {% ([steps]) => ({ counted: false, steps }) %}
       | %hash steps {% ([, steps]) => ({ counted: true, steps }) %}

steps -> name          {% ([step]) => [step] %}
       | brackets      {% ([step]) => [step] %}
       | %dot brackets {% ([, step]) => [step] %}
       | steps next    {% append %}

next -> %dot name     {% ([, step]) => step %}
      | %dot brackets {% ([, step]) => step %}
      | brackets      {% id %}
      | %pick         {% token %}

name -> %key  {% token %}
      | %star {% token %}

brackets -> %open inner %close
            {% ([open, inner, close]) => ({ type: "brackets", inner, ...spanOf(open, close) }) %}
          | %open inner %operator value %close
            {% ([open, inner, operator, value, close]) =>
              ({ type: "brackets", inner, operator: operator.text.trim(), value, ...spanOf(open, close) }) %}

inner -> query   {% id %}
       | %quoted {% (one) => ({ counted: false, steps: [token(one)] }) %}

value -> %quoted {% token %}
       | %bare   {% token %}
