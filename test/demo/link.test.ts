import fc from "fast-check";
import { deflateSync } from "fflate";
import { readLink, writeLink } from "../../demo/playground/link.js";

const packed = (bytes: Uint8Array) => Buffer.from(deflateSync(bytes)).toString("base64url");

test("any code comes back from a link, which a URL leaves as it is", () => {
  const property = fc.property(fc.string({ unit: "grapheme" }), fc.boolean(), (text, webgpu) => {
    const link = {
      example: "cells/cutAway",
      webgpu,
      code: `// ${text}`,
      tuning: { options: [{ field: text, step: null }] },
    };
    expect(readLink(new URL(writeLink(link), "http://localhost/").hash)).toEqual(link);
  });
  fc.assert(property, { seed: 1 });
});

test("format 1 is deflated UTF-8 in URL-safe base 64", () => {
  const code = "export default () => 'σ';";
  expect(readLink(`#v=1&example=a/b&code=${packed(Buffer.from(code))}`)).toEqual({
    example: "a/b",
    webgpu: false,
    code,
  });
  expect(writeLink({ example: "a/b" })).toBe("#v=1&example=a/b");
});

test.each([
  ["of a later format", "#v=2&example=a/b", /format 2/],
  ["cut off", writeLink({ code: String(Array.from({ length: 99 }, (_, i) => i ** 3)) }).slice(0, -40), /cut off/],
  ["not base 64", "#v=1&code=*", /damaged/],
  ["that unpacks to megabytes", `#v=1&code=${packed(new Uint8Array(5e6))}`, /damaged/],
])("a link %s is refused", (_, hash, message) => expect(() => readLink(hash)).toThrow(message));
