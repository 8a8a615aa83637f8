"""Whose projects a browser may see."""

import hashlib
import os
import re
import secrets
from dataclasses import dataclass

import streamlit as st

_COOKIE = "kit_planner_visitor"
_TOKEN = re.compile(r"[0-9a-f]{64}")
# The longest that browsers keep a cookie. Each visit renews it.
_COOKIE_SECONDS = 400 * 24 * 3600
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip")


@dataclass(frozen=True)
class Visitor:
    """A browser, known by a random token in a cookie.

    Attributes:
        hosted: Other machines can reach the server, so each browser has projects of its own.
        team: All browsers share one desk even so.
    """

    token: str
    hosted: bool
    team: bool = False

    @property
    def browser(self) -> str:
        """The name under which the store knows this browser. It does not give the token away."""
        return hashlib.sha256(self.token.encode()).hexdigest()

    @property
    def owner(self) -> str:
        return self.browser if self.hosted and not self.team else "local"


def identify() -> Visitor:
    token = str(st.context.cookies.get(_COOKIE, ""))
    # Only the exact value opens the desk to all: "false" or "no" must not.
    team = os.environ.get("KIT_PLANNER_TEAM") == "1"
    hosted = (
        os.environ.get("KIT_PLANNER_HOSTED", "0") not in ("", "0")
        or team
        or st.get_option("server.address") not in _LOOPBACK
        or any(header in st.context.headers for header in _PROXY_HEADERS)
    )
    return Visitor(token if _TOKEN.fullmatch(token) else secrets.token_hex(32), hosted, team)


def keep_cookie(visitor: Visitor) -> None:
    """Streamlit reads cookies but cannot set them, so the page does."""
    cookie = f"{_COOKIE}={visitor.token}; path=/; max-age={_COOKIE_SECONDS}; samesite=lax"
    secure = "(location.protocol === 'https:' ? '; secure' : '')"
    st.html(
        f"<script>document.cookie = '{cookie}' + {secure}</script>", unsafe_allow_javascript=True
    )
