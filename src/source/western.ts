// Any bytes are some text in Windows-1252. This tells whether they are text that somebody would write in it.

const LOWER = "à-öø-ÿßšžœ";
const UPPER = "À-ÖØ-ÞŠŽŒŸ";
const ACCENTED = LOWER + UPPER;
const LETTER = `A-Za-z${ACCENTED}`;
/** What stands between words with no space. */
const JOINING = "–—…\xa0\xad·•";
const OPENING = "“‘„«‹¿¡";
const CLOSING = "”’»›´";
const SIGN = `${JOINING}${OPENING}${CLOSING}€‚ƒ†‡ˆ‰˜™¢-©ª¬®-³µ¶¸-º¼-¾×÷`;

/** With the sign after it, where that may be the second byte of a character. */
const WORD = /[A-Za-z\x80-\uffff]+(?:[@[^_`{~]|(?<=[¢-¾])\\(?![nrtu"\\]))?/g;

/** What other code pages look like in Windows-1252, within one word. */
const ODD = new RegExp(
  [
    "[\x81\x8d\x8f\x90\x9d]",
    `[${ACCENTED}]{4}`,
    // Capitals in the middle of a word
    `[a-z${LOWER}][${UPPER}]|[A-Z${UPPER}][${UPPER}][a-zà-öø-ÿ]|[${LOWER.replace("ß", "")}][A-Z]$`,
    // Letters that Western words do not have in such a place
    "[ìù][a-zà-ÿ]|Œ(?![uidUID]|$)|[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ]š[b-df-hj-np-tv-xz]|Ž[A-Z]$",
    // Signs in the middle of a word, or on the wrong side of one
    `[ƒˆ˜¤¦¨¯¸¬‚†‡‰¢£¥¶±¹³¼¾÷][${LETTER}]|[${LETTER}][ƒˆ˜¤¦¨¯¸¬‚¶±¿¡„]`,
    `[${LETTER}][“”«»‹›§©][${LETTER}]|[a-z]{2}[¹³][a-z]|^[”›][A-Za-z]|^’(?!s|t|n|em)[A-Za-z]`,
    `[€™§©ª®°²µº½×][${ACCENTED}]|[${ACCENTED}][¢£¥§ªµº¼-¾÷×€‰‡¹³]|[¢-©¬-±¶-º¼-¾ƒ†‡‰][@[^_\`{~]`,
    `^\xad|[¤¦¨¯¸¬]\xa0|[¢-ª¬-¾][“‘„][${LETTER}]|^[–—•…][@^_\`{~]|\\\\$`,
    // Two signs, unless they are the same or one of them is punctuation
    `(?![${JOINING}“‘„«‹])([${SIGN}])(?!\\1|[${JOINING}${CLOSING}“‘«®™]|(?<=[¿¡])[¿¡]|(?<=[²³½])[€°])[${SIGN}]`,
  ].join("|"),
);

/** Two accented letters in a row, other than a doubled one, a consonant with a vowel, or those of "créée" and "hääyö". */
const ODD_PAIR = new RegExp(`(?![çñðþßšžé]|.[çñðþßšžé]|[äöåü]{2})([${LOWER}])(?!\\1)[${LOWER}]`);

/** Words with no plain letter: the few that exist, and alphabets as testers type them. */
const BARE_WORD =
  /^(?:[^ÿâñêþðý]|þ[áúóæ]|çà|öö|(?:äöü|öäü|üöä|åäö|æøå|áéíóúü?|àèìòù|âêîôû|éèêë?|éèà|éàè|àéè|àéîõü|éàü|éàç)(?:[ßñç]|äöü|åäö|æøå|áéíóú)*)$/;
const PUNCTUATION = new RegExp(`[${JOINING}]|^[${OPENING}»]+|[${CLOSING}“‘«]+$|[@[^_\`{~]$`, "g");
const HAS_ACCENT = new RegExp(`[${ACCENTED}]`);

function isOdd(word: string, text: string): boolean {
  // A quotation that never closes is the first byte of a Japanese character.
  if (/^“/.test(word) && !/^“[A-Za-z]{3}/.test(word) && !text.includes("”")) return true;
  if (/^‘/.test(word) && !/^‘[A-Za-z]{3}/.test(word) && !text.includes("’")) return true;
  if (/[A-Za-z]/.test(word) || !HAS_ACCENT.test(word)) return ODD.test(word) || ODD_PAIR.test(word.toLowerCase());
  const bare = word.replace(PUNCTUATION, "");
  // One letter with one sign is how a Chinese or Korean character looks.
  if (bare.length === 1 && /^[^\xa0]{2}$/.test(word) && !/^(?:[¿¡“«][ÉÀÈ]|.[@[^_`{~])/.test(word)) return true;
  return (
    !(bare.length === 1 && word.length === 1 && bare !== bare.toLowerCase()) && !BARE_WORD.test(bare.toLowerCase())
  );
}

/** The first words settle it. */
const MOST_WORDS = 2000;

/** Where text stops looking Western, if it does. Four plainly Western words outweigh an odd one. */
export function firstOddWord(text: string): number | undefined {
  const odd: number[] = [];
  let western = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!/[\x80-\uffff]/.test(word)) continue;
    if (isOdd(word, text.slice(index, index + 2000))) odd.push(index);
    else if (HAS_ACCENT.test(word) && /[a-z]{2}/i.test(word)) western++;
    if (odd.length + western === MOST_WORDS) break;
  }
  return odd.length * 4 > western ? odd[0] : undefined;
}
