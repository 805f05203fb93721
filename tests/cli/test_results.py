import json
import math
from dataclasses import dataclass

import numpy as np

from netrel.results import Result


@dataclass(frozen=True)
class Sample(Result):
    value: object


def test_a_result_is_strict_json_whatever_kind_of_number_it_holds():
    value = [math.inf, math.nan, np.int64(3), np.True_, np.array([0.5, np.inf]), Sample(2e-18)]
    expected = '{"value": [null, null, 3, true, [0.5, null], {"value": 2e-18}]}'
    assert json.dumps(Sample(value).to_dict(), allow_nan=False) == expected


def test_text_in_a_result_stays_text():
    assert str(Sample("a\nb")) == r"value  a\nb"
    assert "<td>&lt;script&gt;</td>" in Sample("<script>")._repr_html_()
