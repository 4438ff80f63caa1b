"""The `natech` command of the wheel: the engine's own, with sweeps and clusters added."""

import signal
import sqlite3
import sys

from natech import _cluster, _core, _sweep_command


def _scheduler(arguments: list[str]) -> str | None:
    for argument, following in zip(arguments, [*arguments[1:], None], strict=True):
        if argument == "--scheduler":
            return following
        if argument.startswith("--scheduler="):
            return argument.partition("=")[2]
    return None


def _dispatch(arguments: list[str]) -> int:
    if arguments[:1] == ["sweep"]:
        return _sweep_command.main(arguments[1:])
    address = _scheduler(arguments) if arguments[:1] == ["run"] else None
    if not address:
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # `natech sample | head` ends quietly
        return _core.Call({}).command(arguments)
    with _cluster.split_run(address, arguments, {}) as split:
        status = split.call.command(arguments)
        for message in split.warnings() if status == 0 else []:
            print(message, file=sys.stderr)
    return status


def main() -> int:
    try:
        return _dispatch(sys.argv[1:])
    except _core.InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("natech: interrupted; a sweep with a folder resumes when it is run again", file=sys.stderr)
        return 130
    except (OSError, ImportError, RuntimeError, MemoryError, sqlite3.Error) as error:
        print(f"natech: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
