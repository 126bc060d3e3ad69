"""The one rule by which a user's function gets its arguments: it asks for them by name."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from proxcov.errors import InputError
from proxcov.phrases import listed

Offers = Mapping[str, Callable[[], Any]]  # each is made only if it is asked for


class Parameter(NamedTuple):
    name: str
    is_positional: bool
    has_default: bool
    is_text: bool  # its default is a string


class Signature(NamedTuple):
    """A function's parameters, as plain data that another process can receive."""

    named: tuple[Parameter, ...] = ()
    takes_more: bool = True  # it has *arguments
    takes_any: bool = True  # it has **keywords


class Role(NamedTuple):
    """What a kind of user's code is given."""

    noun: str
    leading: int  # arguments that it gets by position, whatever it calls them
    offered: tuple[str, ...]
    keeps_defaults: bool = False  # a parameter with a default is its own, even with such a name
    settable: tuple[str, ...] = ()  # what it is offered, but the user may set instead


class Use(NamedTuple):
    """A user's function in one run."""

    role: Role
    name: str
    target: str  # "module:function"
    experiment: str  # the one that calls it
    key: str  # of the config, for messages
    parameters: Mapping[str, Any]  # those that the user sets


@dataclass(frozen=True)
class Needs:
    """A signature, read in a role."""

    leading: int
    asked: tuple[str, ...]  # of what the role offers
    own: tuple[str, ...]  # all others, which the user may set
    required: tuple[str, ...]  # its own without a default
    takes_any: bool

    @classmethod
    def of(cls, signature: Signature, role: Role) -> "Needs":
        first = [x for x in signature.named if x.is_positional][: role.leading]
        asks = {*role.offered} - {*role.settable}
        if first and len(first) == role.leading and first[-1].name in asks:
            first.pop()  # as in a plug-in f(S, sigma, X), which has no penalty
        others = signature.named[len(first) :]
        is_given = [x for x in others if not (role.keeps_defaults and x.has_default)]
        asked = tuple(x.name for x in is_given if x.name in role.offered)
        own = [x for x in others if x.name not in asked]
        return cls(
            role.leading if signature.takes_more else len(first),
            asked,
            tuple(x.name for x in own),
            tuple(x.name for x in own if not x.has_default),
            signature.takes_any,
        )

    def lacking(self, parameters: Mapping[str, Any]) -> list[str]:
        return [name for name in self.required if name not in parameters]

    def require(self, parameters: Mapping[str, Any], role: Role, who: str) -> None:
        """Refuse a function that asks for what neither we nor the user give it."""
        if lacking := self.lacking(parameters):
            offered = (
                f"It can ask for {listed(role.offered)}" if role.offered else "It gets no more"
            )
            raise InputError(f"{who} asks for {listed(lacking)}, which is not on offer. {offered}.")

    def keywords(self, offers: Offers, parameters: dict[str, Any]) -> dict[str, Any]:
        """What the user has set wins over what we offer."""
        return {name: offers[name]() for name in self.asked if name not in parameters} | parameters


def signature_of(function: Callable[..., Any]) -> Signature:
    try:
        every = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # some compiled functions have no signature
        return Signature()
    kinds = {x.kind for x in every}
    named = (
        Parameter(
            x.name, x.kind != x.KEYWORD_ONLY, x.default is not x.empty, isinstance(x.default, str)
        )
        for x in every
        if x.kind not in (x.VAR_POSITIONAL, x.VAR_KEYWORD)
    )
    more, any_ = inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD
    return Signature(tuple(named), more in kinds, any_ in kinds)
