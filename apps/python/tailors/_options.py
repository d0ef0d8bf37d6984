"""A call's settings and other options, as the library takes them."""
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from . import _native
from ._policies import REQUESTS, Policy
from ._tilers import Tiler, TilerFunction
from ._values import encoded, text_of
from ._warnings import warn

Settings = Mapping[str, Any]
Variant = str | Tiler | TilerFunction

# A Python keyword argument cannot have a dot, so `glb_size` stands for `glb.size`.
_KEY_OF_KEYWORD = {key.replace(".", "_"): key for key in _native.SETTING_KEYS}


def flattened(settings: Settings | None, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each setting as a dotted key and a value. The given keys may be dotted, nested or use underscores."""
    if settings is None:
        return
    if not isinstance(settings, Mapping):
        raise TypeError(f"settings are a dict, not {type(settings).__name__}")
    for key, value in settings.items():
        if not isinstance(key, str):
            raise TypeError(f"a setting's key is a string, not {key!r}")
        if isinstance(value, Mapping):
            if key == "arch":
                raise TypeError("arch is a preset's name or a file; give a dict as the settings")
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield _KEY_OF_KEYWORD.get(prefix + key, prefix + key), value


class Options:
    """The keys and values of one call: `settings` first, then the keywords. A keyword of None is ignored."""

    def __init__(self, settings: Settings | None = None, /, **keywords: Any) -> None:
        self.given = [*flattened(settings), *(item for item in flattened(keywords) if item[1] is not None)]
        self.tilers: dict[str, Tiler] = {}
        self.policies: dict[str, Policy] = {}  # By "KEY=NAME".
        # The policies that a trace was made under. A policy of the same name in this call replaces one.
        self.inherited: dict[str, Policy] = {}
        # For each setting, the numbers that tell its lambdas apart: "lambda", "lambda2" and so on.
        self._lambdas: dict[str, dict[Callable[..., Any], int]] = {}

    def take(self, key: str) -> Any:
        """Removes an option that the library does not read, and returns it; or None."""
        values = [value for name, value in self.given if name == key]
        self.given = [item for item in self.given if item[0] != key]
        for lost in values[:-1]:
            warn(f"{key}={lost if isinstance(lost, str) else '...'} has no effect: a keyword replaces it")
        return values[-1] if values else None

    def variant_name(self, variant: Variant) -> str:
        if isinstance(variant, str):
            return variant
        tiler = variant if isinstance(variant, Tiler) else Tiler(variant)
        if self.tilers.setdefault(tiler.name, tiler).function is not tiler.function:
            raise ValueError(f"two tilers are called {tiler.name}; name them with tailors.Tiler")
        _native.name_tiler(tiler.name)
        return tiler.name

    def policy_name(self, key: str, value: Any) -> str:
        policy = value if isinstance(value, Policy) else Policy(value)
        if policy.name == "lambda":
            lambdas = self._lambdas.setdefault(key, {})
            number = lambdas.setdefault(policy.function, len(lambdas) + 1)
            policy = policy if number == 1 else Policy(policy.function, f"lambda{number}", policy.version)
        if self.policies.setdefault(f"{key}={policy.name}", policy).function is not policy.function:
            raise ValueError(f"two policies are called {policy.name}; name them with tailors.Policy")
        _native.name_policy(key, policy.name)
        return policy.name

    def functions(self) -> dict[str, Callable[..., Any]]:
        """The functions that the library calls for the user's tilers and policies, by name.

        Call pairs() first, which is when those among the settings are collected.
        """
        return {**{name: tiler._answer for name, tiler in self.tilers.items()},
                **{choice: partial(policy._answer, choice.split("=")[0])
                   for choice, policy in {**self.inherited, **self.policies}.items()}}

    def revisions(self) -> dict[str, str]:
        return {name: own._revision() for name, own in (*self.tilers.items(), *self.policies.items())}

    def text(self, key: str, value: Any) -> str:
        if key.lower() in REQUESTS and (callable(value) or isinstance(value, Policy)):
            return self.policy_name(key.lower(), value)
        if key.lower() != "variants":
            return text_of(key, value)
        several = isinstance(value, Iterable) and not isinstance(value, str)
        return ",".join(self.variant_name(variant) for variant in (value if several else [value]))

    def pairs(self) -> list[tuple[bytes, bytes]]:
        return [(encoded(key), encoded(self.text(key, value))) for key, value in self.given]
