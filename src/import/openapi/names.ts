// The words in the names of a document, by which paths, parameters and properties are matched up.

export function wordsOf(name: string): string[] {
  return (
    name
      .replace(/([a-z\d])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** The same for `petId`, `pet_id` and `PetID`. */
export function keyOf(name: string): string {
  return wordsOf(name).join("");
}

export function singular(word: string): string {
  return word
    .replace(/ies$/, "y")
    .replace(/(ss|x|ch|sh|tus)es$/, "$1")
    .replace(/(?<!s|tu)s$/, "");
}

/** Takes the name, or else the first of `name_2`, `name_3`... that is free. */
export function claim(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}_${count}`;
  taken.add(free);
  return free;
}
