from support import shown, workspace


def test_a_wide_value_is_wrapped_with_its_parts_kept_together():
    text = shown(workspace("tengo"), "{name: `n`, rows: [range(1000, 1020), {a: 1}]}")
    assert text.splitlines() == [
        "{",
        '  name: "n",',
        "  rows: [",
        "    [",
        "      " + ", ".join(map(str, range(1000, 1015))) + ",",
        "      1015, 1016, 1017, 1018, 1019",
        "    ],",
        "    {a: 1}",
        "  ]",
        "}",
    ]


def test_huge_values_are_abridged():
    space = workspace("tengo")
    assert "… 999900 more" in shown(space, "range(0, 1000000)")
    assert shown(space, 'import("text").repeat("a", 1000000)').endswith('a"… 998000 more')
    assert len(shown(space, "a := [0]; for i in range(0, 60) { a = [a, a, a] }; a")) < 50_000
