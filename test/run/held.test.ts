import test from "ava";
import { holding } from "../../src/run/events.js";

test("a held step keeps only as much of its body as will be used", (t) => {
  const exchanges = [{ response: { bytes: Buffer.alloc(100), size: 100 } }];
  const pass = { status: "passed", output: [], warnings: [], exchanges };
  const keptOf = (step, most) => {
    const heard = [];
    const held = holding((event) => heard.push(event), most);
    held.emit({ type: "step", step });
    held.release();
    return heard.at(-1).step.exchanges[0].response.bytes.length;
  };
  t.deepEqual([keptOf(pass, 0), keptOf(pass, 10)], [0, 10]);
  t.is(keptOf({ ...pass, status: "failed" }, 0), 100);
  t.is(keptOf({ ...pass, output: [{ text: "a" }] }, 0), 100);
});
