// Against Node's crypto, `jose` and the `argon2` command.

import { execFileSync } from "node:child_process";
import { createHash, createHmac, generateKeyPairSync, type KeyObject } from "node:crypto";
import { createServer } from "node:http";
import { createCertificate } from "@nexacore/testkit";
import fc from "fast-check";
import { createLocalJWKSet, jwtVerify, SignJWT, UnsecuredJWT } from "jose";
import { describe, expect, test } from "vitest";
import { useDriver } from "../support/driver.ts";
import { DIRECT, listen } from "../support/servers.ts";

const ask = useDriver(new URL("credentials.nx", import.meta.url), () => ({ env: DIRECT }));

const SECRET = "a secret of thirty-two bytes, ñ.";
const HS256 = { hs256: { secret: SECRET } };
const rsa = generateKeyPairSync("rsa", { modulusLength: 2048 });
const ec = generateKeyPairSync("ec", { namedCurve: "P-256" });

const now = () => Math.floor(Date.now() / 1000);
const encode = (value: unknown) => Buffer.from(JSON.stringify(value)).toString("base64url");
const pem = (key: KeyObject) =>
  key.export({ type: key.type === "private" ? "pkcs8" : "spki", format: "pem" }).toString();
const jwk = (key: KeyObject, more: object) => ({ ...key.export({ format: "jwk" }), ...more });
const jwks = (...keys: object[]) => ({ jwks: { text: JSON.stringify({ keys }) } });

function signed(claims: object, key: KeyObject | string = SECRET, header = {}) {
  const isSecret = typeof key === "string";
  const alg = isSecret ? "HS256" : key.asymmetricKeyType === "rsa" ? "RS256" : "ES256";
  const token = new SignJWT({ ...claims }).setProtectedHeader({ alg, ...header });
  return token.sign(isSecret ? Buffer.from(key) : key);
}

/** For tokens that `jose` refuses to make. */
function handmade(header: unknown, claims: unknown) {
  const text = `${encode(header)}.${encode(claims)}`;
  return `${text}.${createHmac("sha256", SECRET).update(text).digest("base64url")}`;
}

async function refusal(token: string, key: object = HS256, rules = {}) {
  return (await ask("verify", { key, token, ...rules })).error;
}

describe("core.crypto", () => {
  test.for(["sha256", "sha384", "sha512", "sha1", "md5"])("%s and its HMAC", async (algorithm) => {
    const bytes = fc.uint8Array({ maxLength: 300, size: "max" }).map((data) => Buffer.from(data));
    const pairs = fc.sample(fc.tuple(bytes, bytes), { seed: 6, numRuns: 30 });
    for (const [key, data] of [...pairs, [Buffer.of(), Buffer.of()]]) {
      const digest = createHash(algorithm).update(data).digest("hex");
      const details = { algorithm, key: key.toString("hex"), data: data.toString("hex") };
      expect(await ask("digests", details)).toEqual({
        ok: [digest, digest, createHmac(algorithm, key).update(data).digest("hex")],
      });
    }
  });

  test("a webhook's signature must be right and whole", async () => {
    const right = createHmac("sha256", "k").update("body").digest("hex");
    for (const signature of [right, right.slice(0, -2), `${right}00`, "", "0".repeat(64)]) {
      const { ok } = await ask("webhook", { key: "k", body: "body", signature });
      expect(ok).toBe(signature === right);
    }
  });
});

describe("auth.jwt", () => {
  const claims = { sub: "zoë", roles: ["admin"], exp: now() + 3600 };

  test("HS256 goes both ways", async () => {
    const { ok: token } = await ask("sign", { key: HS256, claims: { ...claims, nbf: null } });
    expect((await jwtVerify(token, Buffer.from(SECRET))).payload).toEqual(claims);
    expect(await ask("verify", { key: HS256, token: await signed(claims) })).toEqual({
      ok: claims,
    });
  });

  test.for([
    ["rs256", rsa],
    ["es256", ec],
  ] as const)("%s goes both ways", async ([name, { publicKey, privateKey }]) => {
    const [signer, verifier] = [privateKey, publicKey].map((k) => ({ [name]: { pem: pem(k) } }));
    const ours = (await ask("sign", { key: signer, claims })).ok;
    expect((await jwtVerify(ours, publicKey)).payload).toEqual(claims);
    const token = await signed(claims, privateKey);
    expect(await ask("verify", { key: verifier, token })).toEqual({ ok: claims });
    expect((await ask("sign", { key: verifier, claims })).error).toContain("needs a private key");
    const [header, , signature] = (await signed(claims, privateKey)).split(".");
    for (const forged of [`${encode({ sub: "root" })}.${signature}`, `${encode(claims)}.`]) {
      expect(await refusal(`${header}.${forged}`, verifier)).toBe("the token's signature is wrong");
    }
  });

  test("an ES256 signature that begins with a zero keeps its width", async () => {
    const key = { es256: { pem: pem(ec.privateKey) } };
    const ours = (await ask("sign_with_leading_zero", { key, claims })).ok;
    expect((await jwtVerify(ours, ec.publicKey)).payload).toEqual(claims);
    let token: string;
    do token = await signed(claims, ec.privateKey);
    while (Buffer.from(token.split(".")[2], "base64url")[0] !== 0);
    expect(await ask("verify", { key, token })).toEqual({ ok: claims });
  });

  test("a certificate verifies", async () => {
    const { key, cert } = createCertificate("DNS:idp.test");
    const { ok: token } = await ask("sign", { key: { es256: { pem: key } }, claims });
    expect(await ask("verify", { key: { es256: { pem: cert } }, token })).toEqual({ ok: claims });
  });

  test("the key chooses the algorithm", async () => {
    const wrong = "the token is not signed with";
    expect(await refusal(new UnsecuredJWT(claims).encode())).toBe(`${wrong} HS256`);
    for (const alg of ["none", "hs256", "HS512", null]) {
      expect(await refusal(handmade({ alg }, claims))).toBe(`${wrong} HS256`);
    }
    const publicPem = pem(rsa.publicKey);
    const confusing = await signed(claims, publicPem);
    expect(await refusal(confusing, { rs256: { pem: publicPem } })).toBe(`${wrong} RS256`);
    expect(await refusal(confusing, { hs256: { secret: publicPem } })).toContain("is a PEM key");
  });

  test("no changed, shortened or padded token passes", async () => {
    const token = await signed(claims);
    const changes = [...token].flatMap((char, at) => [
      token.slice(0, at) + (char === "A" ? "B" : "A") + token.slice(at + 1),
      token.slice(0, at),
    ]);
    for (const changed of [...changes, `${token}=`, `${token}.`, ` ${token}`, "é.é.é"]) {
      expect(await refusal(changed), changed).toMatch(/^the token/);
    }
    expect(await refusal(await signed(claims, "another secret"))).toContain("signature is wrong");
    expect(await refusal("a".repeat(70_000))).toContain("longer than");
    expect(await refusal(handmade({ alg: "HS256", crit: ["b64"] }, claims))).toContain("`crit`");
    expect(await refusal(handmade({ alg: "HS256" }, [1]))).toContain("not a JSON object");
  });

  test("times are checked, with a few seconds of leeway", async () => {
    const at = (times: object) => refusal(handmade({ alg: "HS256" }, times));
    expect(await at({ exp: now() - 3, nbf: now() + 3.5 })).toBeUndefined();
    expect(await at({ exp: 1e300 })).toBeUndefined();
    expect(await at({ exp: now() - 20 })).toBe("the token has expired");
    expect(await at({ exp: 0 })).toBe("the token has expired");
    expect(await at({ nbf: now() + 60 })).toBe("the token is not valid yet");
    for (const exp of ["1", null]) expect(await at({ exp })).toContain("`exp` must be a number");
    const dated = await ask("sign", { key: HS256, claims: { exp: "2030-01-01T00:00:00Z" } });
    expect(dated.error).toContain("`exp` must be a number");
  });

  test("the issuer and the audience are checked on request", async () => {
    const rules = { issuer: "idp", audience: "api" };
    const judge = async (given: object) => refusal(await signed(given), HS256, rules);
    expect(await judge({ iss: "idp", aud: "api" })).toBeUndefined();
    expect(await judge({ iss: "idp", aud: ["web", "api"] })).toBeUndefined();
    expect(await judge({ iss: "idp", aud: "api2" })).toContain("another audience");
    expect(await judge({ iss: "idp" })).toContain("another audience");
    expect(await judge({ aud: "api" })).toContain("another issuer");
  });

  test("an unfit key is refused with the reason", async () => {
    const weak = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey;
    const locked = {
      type: "pkcs8",
      format: "pem",
      cipher: "aes-128-cbc",
      passphrase: "x",
    } as const;
    const cases: [object, string][] = [
      [{ hs256: { secret: "" } }, "the secret is empty"],
      [{ rs256: { pem: pem(weak) } }, "at least 2048 bits, and this has 1024"],
      [{ rs256: { pem: pem(ec.privateKey) } }, "needs an RSA key"],
      [{ es256: { pem: pem(rsa.privateKey) } }, "P-256"],
      [{ es256: { pem: ec.privateKey.export(locked) } }, "passphrase"],
      [{ es256: { pem: "keys/signing.pem" } }, "not a key or a certificate"],
      [{ jwks: { text: "<html>" } }, "malformed JSON"],
      [jwks({ kty: "oct", k: "c2VjcmV0" }), "no usable"],
      [jwks(jwk(rsa.publicKey, { use: "enc" }), jwk(rsa.publicKey, { alg: "PS256" })), "no usable"],
      [
        jwks(jwk(rsa.publicKey, { e: "AQ" }), jwk(ec.publicKey, { y: "A".repeat(43) })),
        "no usable",
      ],
    ];
    for (const [key, reason] of cases) {
      expect((await ask("sign", { key, claims })).error).toContain(reason);
    }
  });

  test("a JWKS is read, and its keys are chosen by id", async () => {
    const other = jwk(generateKeyPairSync("ed25519").publicKey, { kid: "x" });
    const key = jwks(other, jwk(rsa.publicKey, { kid: "r" }), jwk(ec.publicKey, { kid: "e" }));
    const judge = async (signer: KeyObject, kid?: string) =>
      refusal(await signed(claims, signer, { kid }), key);
    expect(await judge(rsa.privateKey, "r")).toBeUndefined();
    expect(await judge(ec.privateKey, "e")).toBeUndefined();
    expect(await judge(ec.privateKey)).toBeUndefined();
    expect(await judge(ec.privateKey, "r")).toContain("not signed with RS256");
    expect(await judge(ec.privateKey, "x")).toContain("unknown key");
  });

  test("a published JWKS verifies, and holds no secret", async () => {
    const first = { named: { id: "new", key: { es256: { pem: pem(ec.privateKey) } } } };
    const older = { either: { first: { rs256: { pem: pem(rsa.privateKey) } }, second: HS256 } };
    const key = { either: { first, second: older } };
    const [shown, set] = (await ask("publish", { key })).ok;
    expect(shown).toBe("Key(ES256, RS256, HS256)");
    expect(set.keys).toEqual([
      jwk(ec.publicKey, { use: "sig", alg: "ES256", kid: "new" }),
      jwk(rsa.publicKey, { use: "sig", alg: "RS256" }),
    ]);
    const verified = await jwtVerify(
      (await ask("sign", { key, claims })).ok,
      createLocalJWKSet(set),
    );
    expect(verified.protectedHeader.kid).toBe("new");
    expect(await refusal(await signed(claims), key)).toBeUndefined();
  });
});

describe("auth.jwks", () => {
  const claims = { iss: "idp", aud: "api", sub: "ada" };
  const oldSet = [jwk(rsa.publicKey, { kid: "old" })];
  const newSet = [jwk(ec.publicKey, { kid: "new" })];
  const UNKNOWN = "the token is signed with an unknown key";

  /** The provider serves each of `sets` once, and is down from then on. */
  async function run(sets: object[][], rounds: string[][], cooldown: number, maxAge = 600_000) {
    const tokens: Record<string, string> = {
      old: await signed(claims, rsa.privateKey, { kid: "old" }),
      new: await signed(claims, ec.privateKey, { kid: "new" }),
      foreign: await signed({ ...claims, aud: "shop" }, rsa.privateKey, { kid: "old" }),
    };
    let fetches = 0;
    const server = createServer((_, response) => {
      const keys = sets[fetches++];
      response.writeHead(keys ? 200 : 503).end(JSON.stringify({ keys }));
    });
    const { ok } = await ask("provider", {
      url: await listen(server),
      cooldown_millis: cooldown,
      max_age_millis: maxAge,
      rounds: rounds.map((round) => round.map((name) => tokens[name])),
    });
    return { subjects: ok.flat(), fetches };
  }

  test("one fetch serves a crowd, and unknown keys cause no flood", async () => {
    expect(await run([oldSet], [["old", "old", "new"], ["new"], ["foreign"]], 600_000)).toEqual({
      subjects: ["ada", "ada", UNKNOWN, UNKNOWN, "the token is meant for another audience"],
      fetches: 1,
    });
  });

  test("a rotation is noticed", async () => {
    expect(await run([oldSet, newSet], [["old"], ["old"], ["new"], ["old"]], 0)).toEqual({
      subjects: ["ada", "ada", "ada", UNKNOWN],
      fetches: 3,
    });
  });

  test("old keys outlast an outage, and without any the cause is named", async () => {
    const outage = await run([oldSet], [["old"], ["old"]], 0, 0);
    expect(outage).toEqual({ subjects: ["ada", "ada"], fetches: 2 });
    expect((await run([], [["old"]], 0)).subjects[0]).toMatch(/key cannot be used: GET .* 503/);
  });
});

test("middleware.bearer", async () => {
  const call = async (path: string, authorization?: string, key: object = HS256) =>
    (await ask("guarded", { key, path, authorization })).ok;
  const token = await signed({ sub: "ada" });
  const missing = [401, "Bearer", expect.stringContaining("token is required")];
  const invalid = (why: string) => [
    401,
    'Bearer error="invalid_token"',
    expect.stringMatching(why),
  ];
  expect(await call("/jwt", `bearer  ${token}`)).toEqual([200, null, '"ada"']);
  expect(await call("/jwt")).toEqual(missing);
  expect(await call("/jwt", `Basic ${token}`)).toEqual(missing);
  expect(await call("/jwt", `Bearer ${await signed({ exp: 1 })}`)).toEqual(invalid("expired"));
  expect(await call("/jwt", `Bearer ${await signed({})}`)).toEqual(invalid("sub: is required"));
  const unfit = await call("/jwt", `Bearer ${token}`, { hs256: { secret: "" } });
  expect(unfit).toEqual([500, null, expect.not.stringContaining("secret")]);
  expect(await call("/key", "Bearer key-1")).toEqual([200, null, '"robot"']);
  expect(await call("/key", "Bearer key-2")).toEqual(invalid("no such key"));
});

describe("auth.password", () => {
  const password = "corrèct horse\0battery";
  const argon2 = (salt: string, flags: string) =>
    execFileSync("sh", ["-c", `argon2 "$(printf "$0")" ${flags} -e`, salt], { input: password })
      .toString()
      .trim();

  test("a hash is what the argon2 command makes of the same salt", async () => {
    let hash: string;
    let salt: Buffer;
    // An argument can hold no NUL, and the shell drops a last line break.
    do {
      hash = (await ask("hash", { password })).ok;
      salt = Buffer.from(hash.split("$")[4], "base64");
    } while (salt.includes(0) || salt.includes(10));
    const octal = [...salt].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
    expect(hash).toBe(argon2(octal, "-id -k 19456 -t 2 -p 1"));
    expect((await ask("hash", { password })).ok).not.toBe(hash);
    expect((await ask("check", { password, hash })).ok).toEqual({ matches: true, is_weak: false });
  });

  test.for(["-id -p 4", "-i", "-d", "-id -v 10"])("the command's %s verifies", async (flags) => {
    const hash = argon2("some salt", `${flags} -k 64 -t 1`);
    expect((await ask("check", { password, hash })).ok).toEqual({ matches: true, is_weak: true });
    for (const wrong of ["", "corrèct horse"]) {
      expect((await ask("check", { password: wrong, hash })).ok.matches).toBe(false);
    }
  });

  test("a damaged or ruinous hash is an error", async () => {
    const good = argon2("some salt", "-id -k 64 -t 1");
    const cases = [
      ["", "not an Argon2 hash"],
      [`$2b$12$${"a".repeat(53)}`, "not an Argon2 hash"],
      [`${good}\0more`, "not an Argon2 hash"],
      [`${good}!`, "Decoding failed"],
      [good.replace("m=64", "m=4000000000"), "memory in KiB must be from 8 to 2097152"],
      [good.replace("t=1", "t=4000000000"), "number of passes must be from 1 to 64"],
    ];
    for (const [hash, reason] of cases) {
      expect((await ask("check", { password, hash })).error).toContain(reason);
    }
    expect((await ask("hash", { password, cost: { passes: 0 } })).error).toContain("not 0");
  });

  test("a crowd of logins leaves the loop and some threads free, and can be cancelled", async () => {
    expect((await ask("crowd", { count: 200 })).ok).toBeLessThan(100);
  });
});
