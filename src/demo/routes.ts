import { randomUUID } from "node:crypto";
import { isList, type Json, own } from "../lang/value.js";
import { packageFile } from "../package.js";
import { readTree } from "../source/read.js";
import { plainValue } from "../source/tree.js";
import { PASSWORD, PRODUCTS, USERS } from "./data.js";

export interface Asked {
  /** The `:id` of the route. */
  readonly id: string;
  readonly query: URLSearchParams;
  readonly body: Json | undefined;
  readonly token: string;
}

export type Answer = readonly [status: number, body?: Json];
export type Route = (asked: Asked) => Answer;

interface Order {
  readonly id: number;
  readonly product: string;
  readonly quantity: number;
  readonly total: number;
  /** An order ships once it has been asked about a few times, so that there is something to poll for. */
  looks: number;
}

/** The OpenAPI document of these routes, among the examples. */
export const DOCUMENT = "_openapi.yaml";

const PAGE_SIZE = 3;
const found = (value: Json | undefined): Answer =>
  value === undefined ? [404, { error: "There is no such thing." }] : [200, value];
const shown = ({ looks, ...order }: Order): Json => ({ ...order, status: looks < 3 ? "packing" : "shipped" });

/** The shop's routes, over orders and logins of their own. */
export function createRoutes(): ReadonlyMap<string, Route> {
  const tokens = new Set<string>();
  const orders = new Map<string, Order>();
  let lastOrderId = 1000;
  const loggedIn =
    (route: Route): Route =>
    (asked) =>
      tokens.has(asked.token) ? route(asked) : [401, { error: "Log in first, and send the token." }];

  const routes: Record<string, Route> = {
    "GET /": () => [200, { routes: Object.keys(routes), login: { email: USERS[0].email, pass: PASSWORD } }],
    "GET /openapi.json": () => [200, plainValue(readTree(packageFile(`actions/${DOCUMENT}`), undefined))],
    "POST /auth/login": ({ body }) => {
      const user = USERS.find(({ email }) => email === own(body, "email"));
      if (!user || own(body, "password") !== PASSWORD) return [401, { error: "Wrong email or password." }];
      const token = randomUUID();
      tokens.add(token);
      return [200, { token, user: { id: user.id, name: user.name, permissions: user.permissions } }];
    },
    "GET /users": loggedIn(() => [
      200,
      { users: USERS.map(({ id, name, email, role }) => ({ id, name, email, role })) },
    ]),
    "GET /users/:id": loggedIn(({ id }) => found(USERS.find((user) => String(user.id) === id))),
    "GET /products": ({ query }) => {
      const page = Number(query.get("page")) || 1;
      const next = page * PAGE_SIZE < PRODUCTS.length ? `/products?page=${page + 1}` : null;
      return [200, { items: PRODUCTS.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE), total: PRODUCTS.length, next }];
    },
    "GET /products/search": ({ query }) => {
      const results = PRODUCTS.filter(
        ({ category, price }) =>
          category === (query.get("category") ?? category) && price >= Number(query.get("min_price")),
      );
      const names = [...new Set(PRODUCTS.map(({ category }) => category))];
      const categories = names.map((name) => ({
        name,
        count: PRODUCTS.filter(({ category }) => category === name).length,
      }));
      return [200, { results, facets: { categories }, metadata: { total_count: results.length } }];
    },
    "GET /products/:id": ({ id }) => found(PRODUCTS.find((product) => product.id === id)),
    "POST /discounts": loggedIn(({ body }) => {
      const [ids, percent] = [own(body, "product_ids"), own(body, "percent")];
      if (!isList(ids) || typeof percent !== "number")
        return [400, { error: "Send product_ids, a list, and percent, a number." }];
      return [
        200,
        {
          offers: PRODUCTS.filter(({ id }) => ids.includes(id)).map(({ id, price }) => ({
            id,
            price: (price * (100 - percent)) / 100,
          })),
        },
      ];
    }),
    "POST /orders": loggedIn(({ body }) => {
      const product = PRODUCTS.find(({ id }) => id === own(body, "product"));
      const quantity = own(body, "quantity");
      if (!product || typeof quantity !== "number" || quantity < 1)
        return [400, { error: "Send a product's id and a quantity." }];
      if (quantity > product.stock) return [409, { error: `Only ${product.stock} in stock.` }];
      const order = { id: ++lastOrderId, product: product.id, quantity, total: product.price * quantity, looks: 0 };
      orders.set(String(order.id), order);
      return [201, shown(order)];
    }),
    "GET /orders/:id": loggedIn(({ id }) => {
      const order = orders.get(id);
      if (order) order.looks++;
      return found(order && shown(order));
    }),
    "DELETE /orders/:id": loggedIn(({ id }) => (orders.delete(id) ? [204] : found(undefined))),
  };
  return new Map(Object.entries(routes));
}
