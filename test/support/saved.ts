// Saves text as editors and spreadsheets do.

const TABLES = new Map();

/** Node only decodes legacy encodings, so this asks it what each byte and pair of bytes is. */
function tableOf(label) {
  if (TABLES.has(label)) return TABLES.get(label);
  const decoder = new TextDecoder(label);
  const table = new Map(label === "windows-1252" ? [..."€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ"].map(windowsByte) : []);
  const add = (...bytes) => {
    const text = decoder.decode(Uint8Array.from(bytes));
    if (text.length === 1 && text !== "\ufffd" && !table.has(text)) table.set(text, bytes);
  };
  for (let first = 0; first < 256; first++) add(first);
  if (/gbk|big5|jis|euc/.test(label))
    for (let first = 0x81; first < 255; first++) for (let second = 0x40; second < 255; second++) add(first, second);
  TABLES.set(label, table);
  return table;
}

function windowsByte(sign, index) {
  const used = Array.from({ length: 32 }, (_, n) => 0x80 + n).filter(
    (n) => ![0x81, 0x8d, 0x8f, 0x90, 0x9d].includes(n),
  );
  return [sign, [used[index]]];
}

export function encoded(text, label) {
  if (label === "utf-8") return Buffer.from(text);
  if (label === "utf-16le") return Buffer.from(text, "utf16le");
  if (label === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  if (label === "utf-32") return Buffer.from(Uint32Array.from([...text], (sign) => sign.codePointAt(0)).buffer);
  const table = tableOf(label);
  return Buffer.from([...text].flatMap((sign) => table.get(sign) ?? missing(sign, label)));
}

function missing(sign, label) {
  throw new Error(`${label} has no ${sign}`);
}

const words = (text) => text.split(/\s*\/\s*/);
const RUSSIAN = words("Москва / да / нет / Иван Петров / ул. Мира / ООО / Пётр / iPhone чехол / Юг");
const JAPANESE = words(
  "東京 / 山田 / 田中 / 日本 / 大阪 / テスト / はい / 鈴木 / 表示 / 男 / 名前 / 京都 / 本 / 高橋 / 商品",
);

export const WESTERN = words(`Éloïse Müller / Crème brûlée à São João / créée / Größe / Straße / informações / Þórður /
  þá / hääyö / ¿Qué? / ¡Sí! / «été» / “Köln” / „Grüße“ / l’été / 20 °C / 5 m² / 12,50 € / £5 / © Acme® / ½ / nº 3 /
  Œuvre / cœur / Škoda / äöüß / ÅÄÖ / è / É / São–Paulo / voilà… / 5 µm / ±2 / 3×4 / ÉTÉ / AÇÃO / Ærø / Añejo / Ñuñoa /
  où / Bjørn Åse / col·lecció / €€ / «\xa0oui\xa0» / café_au_lait / it’s / §5 / 1ª / Jyväskylä / süß / déçu / Ø 12`);

/** Words that each encoding can hold. */
export const WORDS = {
  "windows-1251": RUSSIAN,
  "koi8-r": RUSSIAN,
  ibm866: RUSSIAN,
  gbk: words("北京 / 上海 / 中文 / 张三 / 男 / 是 / 测试 / T恤 / iPhone手机 / 王 / 你好，世界"),
  big5: words("台北 / 中文 / 王 / 測試 / 高雄 / 男 / 許功蓋 / 台灣 / 你好"),
  shift_jis: JAPANESE,
  "euc-jp": JAPANESE,
  "euc-kr": words("서울 / 김 / 한국어 / 부산 / 예 / 홍길동"),
  "windows-1253": words("Αθήνα / ναι / Νίκος"),
  "windows-1255": words("שלום / כן / תל אביב"),
  "windows-1256": words("مرحبا / لا / القاهرة"),
  "windows-874": words("กรุงเทพ / ไทย / ใช่"),
  "windows-1250": words("Łódź / Wałęsa / Dvořák / Město"),
};
