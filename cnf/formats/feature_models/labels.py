"""A constraint's label as a line of a comment, since neither format has labels."""

from __future__ import annotations

import re
from urllib.parse import unquote

from cnf.formats.feature_models.renaming import encoded
from cnf.text.names import nfc

_MARK = "entail_label: "


def label_remark(label: str) -> str:
    """Spaces at the ends are encoded too, since a reader strips them."""
    return _MARK + re.sub(r"\A | \Z", "%20", encoded(label))


def label_in(remark: str) -> str | None:
    """The label, if this line is as `label_remark` writes it."""
    if not (text := remark.strip()).startswith(_MARK):
        return None
    try:
        return nfc(unquote(text.removeprefix(_MARK), errors="surrogatepass"))
    except UnicodeError:
        return None
