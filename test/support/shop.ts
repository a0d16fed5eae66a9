export const SHOP = {
  count: 3,
  zero: 0,
  off: false,
  blank: "",
  nothing: null,
  code: "007",
  empty: [],
  "odd key": { "a.b": 1 },
  straße: "Main",
  owner: { id: 5, name: "Ines Paro", prefs: { theme: "dark" } },
  grid: [[1, 2], [3]],
  staff: [
    { id: 1, role: "clerk", on: true, mail: "one@example.com", boss: { here: false } },
    { id: 2, role: "lead", on: false, mail: "two@example.com", boss: { here: true } },
    { id: 3, role: "lead", on: true, boss: null },
  ],
  boxes: [
    {
      id: "x",
      kg: 2,
      things: [
        { n: "pen", qty: 1 },
        { n: "ink pot", qty: 4 },
      ],
    },
    { id: "y", kg: "10", things: [{ n: "pen", qty: 7 }] },
    { id: "z", kg: "heavy" },
  ],
};
