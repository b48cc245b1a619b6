"""Runs ssh, but answers some SFTP requests itself, as a server with a fault would.

    python sftp_relay.py FAULT ssh ARGUMENTS...

FAULT is "bad-sector" or "deny-extensions". With the first, each open file has one sector that gives
EIO: BAD_SECTOR in the first file, and a later one in each further file. With the second, the server
offers its extensions and then denies them.
"""

import os
import struct
import subprocess
import sys
import threading

READ, STATUS, EXTENDED = 5, 101, 200
PERMISSION_DENIED, FAILURE = 3, 4
BAD_SECTOR = range(40_960, 45_056)


def packets(stream):
    while length := stream.read(4):
        yield stream.read(int.from_bytes(length, "big"))


def main(fault, *command):
    ssh = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    lock = threading.Lock()

    def send(stream, packet):
        stream.write(struct.pack(">I", len(packet)) + packet)
        stream.flush()

    def reply(packet):
        with lock:
            send(sys.stdout.buffer, packet)

    def refuse(request, status):
        reply(bytes([STATUS]) + request[1:5] + struct.pack(">III", status, 0, 0))

    def pass_on_replies():
        for packet in packets(ssh.stdout):
            reply(packet)
        os._exit(0)

    threading.Thread(target=pass_on_replies, daemon=True).start()
    for request in packets(sys.stdin.buffer):
        if fault == "deny-extensions" and request[0] == EXTENDED:
            refuse(request, PERMISSION_DENIED)
            continue
        if fault == "bad-sector" and request[0] == READ:
            # OpenSSH's handles count the open files from 0.
            handle, offset, length = struct.unpack(">IQI", request[-16:])
            offset -= handle * 4 * len(BAD_SECTOR)
            if offset in BAD_SECTOR:
                refuse(request, FAILURE)
                continue
            if offset < BAD_SECTOR.start:
                # The kernel returns the bytes that precede a bad sector.
                request = request[:-4] + struct.pack(">I", min(length, BAD_SECTOR.start - offset))
        send(ssh.stdin, request)
    ssh.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
