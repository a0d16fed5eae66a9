# Paths such as items.[price>100].name. src/lang/path/parse.ts gives the syntax tree its meaning.
# What brackets hold is parsed one way only; whether it is an index, a key or a filter is decided there.
@preprocessor esmodule
@{%
import moo from "moo";

const quoted = { match: /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/, lineBreaks: true };
const lexer = moo.states({
  path: {
    pick: ["first()", "last()", "all()"].map((name) => `.${name}`),
    call: { match: /[A-Za-z_]\w*\(/, push: "given" },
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
  given: {
    // A backslash before the closing quote is itself, where nothing else would end the argument.
    text: { match: /(?:"(?:\\"|[^"])*"|'(?:\\'|[^'])*')(?=\s*[,)])/, lineBreaks: true },
    word: /[^\s,()'"]+/,
    comma: { match: /\s*,\s*/, lineBreaks: true },
    end: { match: /\s*\)/, lineBreaks: true, pop: 1 },
    space: { match: /\s+/, lineBreaks: true },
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
const call = (open, given, close) => ({ type: "call", name: open.text.slice(0, -1), given, ...spanOf(open, close) });
const append = ([steps, step]) => [...steps, step];
%}
@lexer lexer

query -> steps       {% ([steps]) => ({ counted: false, steps }) %}
       | %hash steps {% ([, steps]) => ({ counted: true, steps }) %}

steps -> name          {% ([step]) => [step] %}
       | brackets      {% ([step]) => [step] %}
       | %dot brackets {% ([, step]) => [step] %}
       | %dot call     {% ([, step]) => [step] %}
       | steps next    {% append %}

next -> %dot name     {% ([, step]) => step %}
      | %dot brackets {% ([, step]) => step %}
      | brackets      {% id %}
      | %pick         {% token %}

name -> %key  {% token %}
      | %star {% token %}
      | call  {% id %}

call -> %call %end                {% ([open, close]) => call(open, [], close) %}
      | %call %space:? given %end {% ([open, , given, close]) => call(open, given, close) %}

given -> argument              {% ([first]) => [first] %}
       | given %comma argument {% ([given, , next]) => [...given, next] %}

argument -> %text {% token %}
          | %word {% token %}

# What follows a bar in a placeholder. src/lang/template/filters.ts starts here.
filter -> call {% id %}
        | %key {% ([key]) => ({ type: "call", name: key.text, given: [], ...spanOf(key) }) %}

brackets -> %open inner %close
            {% ([open, inner, close]) => ({ type: "brackets", inner, ...spanOf(open, close) }) %}
          | %open inner %operator value %close
            {% ([open, inner, operator, value, close]) =>
              ({ type: "brackets", inner, operator: operator.text.trim(), value, ...spanOf(open, close) }) %}

inner -> query   {% id %}
       | %quoted {% (one) => ({ counted: false, steps: [token(one)] }) %}

value -> %quoted {% token %}
       | %bare   {% token %}
