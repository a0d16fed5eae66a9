import { get, project } from "./command.js";

/** A document with a GET for each path. */
export const documentOf = (...paths) => ({
  openapi: "3.0.3",
  info: { title: "Things", version: "1" },
  paths: Object.fromEntries(
    paths.map((path) => [path, { get: { responses: { 200: { description: "" }, 404: { description: "" } } } }]),
  ),
});

/** Two workflows, in t, that each call one of four operations. */
export const halfCovered = (t, more = {}) =>
  project(t, {
    "api.json": documentOf("/a", "/b", "/c", "/d"),
    "t/a.json": { actions: [get("/a")] },
    "t/b.json": { actions: [get("/b")] },
    ...more,
  });
