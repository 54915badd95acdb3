"""Property tests that draw their keys from the schema.

table/ declares every key. scenes.py and drawing.py make cases of those keys, properties.py says
what must hold for them, and search.py collects the failures. WELDFAT_EXAMPLES multiplies the
number of examples:

    WELDFAT_EXAMPLES=100 pytest tests/keys -m "" -n 2

A failure prints its case. `python -m tests.keys.files FOLDER` writes the files that it names.
"""
