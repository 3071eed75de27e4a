import json
import os

import pytest

from matroidint._cli import main


@pytest.fixture
def run(tmp_path, capsys):
    """Runs the command on a file with some content. It gives the exit code, the answer and the messages."""

    def run(content, *arguments, command="solve"):
        path = content
        if not isinstance(content, os.PathLike):
            path = tmp_path / "input"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        code = main([command, str(path), "--json", *map(str, arguments)])
        printed = capsys.readouterr()
        return code, json.loads(printed.out) if printed.out else None, printed.err

    return run
