import subprocess
import sys

import pytest
from shared_data import ROOT


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("staff_assignment", "total cost 13.0"),
        ("fair_shortlist", "total score 954"),
        ("one_link_per_supplier", "total price 14"),
        ("sensor_choice", "total reliability 690"),
        ("stream_of_bids", "5000 sales"),
    ],
)
def test_example(name, ending):
    assert ending in subprocess.check_output([sys.executable, ROOT / "examples" / f"{name}.py"], text=True)
