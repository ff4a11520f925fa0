"""Drives `cipherloop plant`, the sensor and actuator of an encrypted loop, from Python.

    from client import EncryptedController

    with EncryptedController("plant.key", "127.0.0.1:7411") as controller:
        while running:
            inputs, ok = controller.step(read_sensors(), references)
            apply(inputs)
"""
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor


class ControllerEnded(RuntimeError):
    """`cipherloop plant` is no longer running. It gave its reason on standard error."""


class EncryptedController:
    def __init__(self, key, address, deadline=None, on_miss="hold", program="cipherloop", udp=False):
        """`deadline` is in seconds, and is the sample time by default. `on_miss` is "hold" or "zero".

        `udp` holds far fewer steps on a network that loses packets.
        """
        command = [str(program), "plant", "--connect", address, "--on-miss", on_miss]
        if deadline is not None:
            command += ["--deadline", str(deadline)]
        if udp:
            command.append("--udp")
        command += ["--", str(key)]
        # In a group of its own, the program outlives a Ctrl+C that the caller catches. It ends when its input does.
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP} if os.name == "nt" else {"start_new_session": True}
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, **apart)
        # Interrupts reach the main thread alone, so none can come between a line and its answer on this one.
        self._worker = ThreadPoolExecutor(max_workers=1)

    def step(self, measured, references=()):
        """Returns the inputs, and whether they are fresh. If not, the step was held, and they are the fallback.

        The first call also waits for the connection. A reading that is not finite holds the step.
        """
        line = " ".join(repr(float(value)) for value in [*measured, *references])
        answer = self._worker.submit(self._exchange, line).result()
        if not answer:
            raise ControllerEnded(f"cipherloop plant ended with status {self._process.wait()}")
        *inputs, status = answer
        return [float(value) for value in inputs], status == "ok"

    def _exchange(self, line):
        try:
            print(line, file=self._process.stdin, flush=True)
            return self._process.stdout.readline().split()
        except BrokenPipeError:
            return []

    def close(self):
        self._worker.shutdown()
        try:
            self._process.stdin.close()
        except BrokenPipeError:
            pass
        self._process.wait()
        self._process.stdout.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
