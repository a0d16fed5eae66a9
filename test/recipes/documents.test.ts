import { createServer } from "node:http";
import test from "ava";
import soap from "soap";
import { folderWith, project, restest } from "../support/command.js";
import { filesOf } from "../support/manual.js";
import { listen, reply } from "../support/server.js";

const element = (name, child) =>
  `<x:element name="${name}"><x:complexType><x:sequence><x:element name="${child}" type="x:string"/></x:sequence></x:complexType></x:element>`;
const WSDL = `<definitions targetNamespace="urn:shop" xmlns:t="urn:shop" xmlns="http://schemas.xmlsoap.org/wsdl/"
  xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:x="http://www.w3.org/2001/XMLSchema">
  <types><x:schema targetNamespace="urn:shop">${element("Greet", "name")}${element("GreetResponse", "text")}</x:schema></types>
  <message name="In"><part name="body" element="t:Greet"/></message>
  <message name="Out"><part name="body" element="t:GreetResponse"/></message>
  <portType name="Port"><operation name="Greet"><input message="t:In"/><output message="t:Out"/></operation></portType>
  <binding name="Binding" type="t:Port"><s:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="Greet"><s:operation soapAction="Greet"/>
      <input><s:body use="literal"/></input><output><s:body use="literal"/></output></operation></binding>
  <service name="Shop"><port name="Port" binding="t:Binding"><s:address location="http://127.0.0.1/soap"/></port></service>
</definitions>`;

test("SOAP, from the soap package", async (t) => {
  const server = createServer();
  const { url } = await listen(t, server);
  const services = { Shop: { Port: { Greet: ({ name }) => ({ text: `Hello, ${name}` }) } } };
  await new Promise((ready) => soap.listen(server, "/soap", services, WSDL, ready));
  const { folder } = folderWith(t, filesOf("recipes.md"));
  const { exit, output } = await restest(["--base-url", url, "soap.yaml"], { cwd: folder });
  t.is(exit, 0, output);
});

test("a CSRF login", async (t) => {
  const form = reply(200, '<form><input type=hidden name=csrf value="a&amp;b+c"></form>', { "set-cookie": "sid=1" });
  const login = (request, response) => {
    const isGenuine = new URLSearchParams(request.body).get("csrf") === "a&b+c" && request.headers.cookie === "sid=1";
    (request.method === "GET" ? form : isGenuine ? reply(200, "<h1>Hello, ada</h1>") : reply(403))(request, response);
  };
  const { run } = await project(t, filesOf("recipes.md"), { "/login": login });
  const { exit, output } = await run(["csrf.yaml", "--secret", "password:open-sesame"]);
  t.is(exit, 0, output);
});
