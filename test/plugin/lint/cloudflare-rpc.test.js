import { testRule } from "./support.js";

testRule("Cloudflare's RPC", {
  given: `/// <reference types="@cloudflare/workers-types" />
    import { DurableObject, RpcTarget, WorkerEntrypoint } from "cloudflare:workers";
    class Counter extends RpcTarget { add() { return 1; } }
    class Api extends WorkerEntrypoint {
      createUser(name: string) { return { name }; }
      list() { return [{ name: "a" }]; }
      findUser(name: string) { return name ? { name } : null; }
      createCounter() { return new Counter(); }
      createCallback() { return () => 1; }
    }
    class Room extends DurableObject { openState() { return { size: 1 }; } }
    declare const api: Service<Api>;
    declare const room: DurableObjectStub<Room>;
    const load = async () => await api.createUser("a");`,
  valid: [
    'async function data() { const user = await api.createUser("a"); return user.name; }',
    "async function array() { const users = await api.list(); return users.length; }",
    'async function orNull() { const user = await api.findUser("a"); return user?.name; }',
    'async function dropped() { await api.createUser("a"); }',
    'async function unread() { const _user = await api.createUser("a"); }',
    "async function throughAHelper() { const user = await load(); return user.name; }",
    "async function ofADurableObject() { const state = await room.openState(); return state.size; }",
    "async function underUsing() { using counter = await api.createCounter(); await counter.add(); }",
  ],
  invalid: [
    "async function stub() { const counter = await api.createCounter(); await counter.add(); }",
    "async function functionStub() { const callback = await api.createCallback(); await callback(); }",
  ],
});
