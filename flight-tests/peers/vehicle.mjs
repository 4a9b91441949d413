// A vehicle that sends what it is told to, on loopback only.
//   node vehicle.mjs udp PORT | udp-server | tcp-server | device PATH
// Each line of standard input is a command: "heartbeat", "battery MILLIVOLTS", "noise" or "hang-up".
// It prints "ready PORT", "peer" when it has someone to send to, and "heard NAME" for each message that it receives.
import { createSocket } from "node:dgram";
import { createWriteStream } from "node:fs";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { MavLinkPacketParser, MavLinkPacketSplitter, MavLinkProtocolV1, MavLinkProtocolV2, common, minimal } from "node-mavlink";

const host = "127.0.0.1";
const [transport, place] = process.argv.slice(2);
const registry = { ...minimal.REGISTRY, ...common.REGISTRY };
const inbox = new MavLinkPacketSplitter();
inbox.pipe(new MavLinkPacketParser()).on("data", (/** @type {import("node-mavlink").MavLinkPacket} */ packet) => {
  console.log(`heard ${registry[packet.header.msgid].MSG_NAME}`);
});

/** @type {(bytes: Buffer) => void} */
let send = () => {};
let hangUp = () => {};
let sequence = 0;

if (transport === "device") {
  const device = createWriteStream(place);
  send = (bytes) => device.write(bytes);
  console.log("ready 0");
} else if (transport === "tcp-server") {
  const server = createServer((client) => {
    client.on("data", (bytes) => inbox.write(bytes)).on("error", () => {});
    send = (bytes) => client.write(bytes);
    hangUp = () => client.end();
    console.log("peer");
  });
  server.listen(0, host, () => console.log(`ready ${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`));
} else {
  const socket = createSocket("udp4");
  let port = Number(place);
  send = (bytes) => socket.send(bytes, port, host);
  socket.on("message", (bytes, from) => {
    if (port !== from.port) {
      port = from.port;
      console.log("peer");
    }
    inbox.write(bytes);
  });
  socket.bind(0, host, () => console.log(`ready ${socket.address().port}`));
}

for await (const line of createInterface({ input: process.stdin })) {
  const [command, value] = line.split(" ");
  if (command === "heartbeat") {
    const heartbeat = new minimal.Heartbeat();
    heartbeat.type = minimal.MavType.QUADROTOR;
    heartbeat.autopilot = minimal.MavAutopilot.ARDUPILOTMEGA;
    heartbeat.baseMode = minimal.MavModeFlag.SAFETY_ARMED;
    send(new MavLinkProtocolV1(1, 1).serialize(heartbeat, sequence++ % 256));
  } else if (command === "battery") {
    const status = new common.SysStatus();
    status.voltageBattery = Number(value);
    const frame = new MavLinkProtocolV2(1, 1).serialize(status, sequence++ % 256);
    // In two pieces, as a radio delivers it.
    send(frame.subarray(0, 7));
    send(frame.subarray(7));
  } else if (command === "noise") {
    send(Buffer.from([0xfe, 0xff, 1, 2, 3]));
  } else if (command === "hang-up") {
    hangUp();
  }
}
process.exit(0);
