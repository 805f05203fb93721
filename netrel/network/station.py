"""A railway station's cables: end X, the command point CP and end Y, in series."""

import dataclasses
from collections.abc import Hashable, Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple, Self

from netrel.checks import text
from netrel.errors import InputError, at
from netrel.network.components import Component, Kind
from netrel.network.many import Stated
from netrel.network.network import Edit, Network, Terminals
from netrel.network.origin import Origin
from netrel.network.properties.resolving import RISK_KEYS, Properties, Types, checked, fallback_law
from netrel.network.series import chain, warn_of_repeated_risks
from netrel.network.switching import times_given

GROUP_KEYS = (*RISK_KEYS, "cost_per_km")
_SEALED = "a station cannot be added to: build its end as a Network, and pass that"

End = Mapping[str, object] | Network
"""An end as a caller gives it: cable groups by name, or a whole network."""
CheckedEnd = dict[str, Properties] | Network


class StationParts(NamedTuple):
    """What a station was made from, once it has been checked."""

    x: CheckedEnd
    cp: Properties
    y: CheckedEnd
    types: Types


class Station(Network):
    """A railway station's cables: end X, the command point and end Y in series, `F = F_X · F_CP · F_Y`.

    A station is a network like any other, but cannot be added to.

    Parameters
    ----------
    x, y : mapping or Network
        The two ends. Each is a whole network, or a mapping from a group's name to its cables. A group is
        a reliability, a list of them (a bundle, averaged) or a mapping of cable properties.
    cp : float, list or mapping
        The command point's cables, given like a group.
    needs : {"any", "all"}, default "any"
        Whether an end made of groups works while any group does, or only while all do.
    types : mapping, optional
        The properties of each cable type that the groups name.
    name : str, optional
        A title for reports and diagrams.
    time_years : float, optional
        The horizon. By default it is that of the ends that are networks, or else 1.

    Raises
    ------
    InputError
        If an end is empty or lacks a terminal, a property is wrong, or the ends' horizons differ and
        `time_years` is not given.

    References
    ----------
    Ciufudean, Filote and Larionescu, "New Digraph Models for Diagnosis of Electric Cables", Electronics
    and Electrical Engineering, 2009, no. 6(94).

    Examples
    --------
    >>> station = Station(x={"switch": [0.98, 0.96], "signal": 0.93}, cp=0.999, y={"track": 0.94})
    >>> list(station.components)
    ['X.switch', 'X.signal', 'CP', 'Y.track']
    """

    _sealed = False

    def __init__(
        self,
        x: End,
        cp: object,
        y: End,
        *,
        needs: Literal["any", "all"] = "any",
        types: Mapping[str, Mapping[str, object]] | None = None,
        name: str = "",
        time_years: float | None = None,
    ) -> None:
        if needs not in ("any", "all"):
            raise InputError(f"needs must be 'any' or 'all', not {needs!r}")
        if time_years is None:
            horizons = {end.time_years for end in (x, y) if isinstance(end, Network)} or {1.0}
            if len(horizons) > 1:
                raise InputError("the two ends differ in time_years; give the station its own")
            (time_years,) = horizons
        super().__init__(name=name, time_years=time_years)
        self._needs = needs
        self._own_types = _checked_types(types or {})
        self._x, self._y = self._end("x", x), self._end("y", y)
        warn_of_repeated_risks([end for end in (x, y) if isinstance(end, Network)])
        end_x = self._subsystem("X", self._x, "X", "CP_X")
        end_y = self._subsystem("Y", self._y, "CP_Y", "Y")
        with at("cp"):
            self._cp = _cable_properties(cp)
            ends = (end_x.targets[-1], end_y.sources[0] if len(end_y.sources) == 1 else "CP_Y")
            middle = self._blank("CP", *ends)
            middle._add("cable", "CP", self._cp, ends)
            middle._check()
        self._subsystems = {"X": end_x, "CP": middle, "Y": end_y}
        chain(self, list(self._subsystems.values()), ["", "", ""])
        self._origin = _origin_of_ends({"X": x, "Y": y})
        self._sealed = True

    @property
    def needs(self) -> Literal["any", "all"]:
        """Whether an end made of groups needs any one of them, or all."""
        return self._needs

    @property
    def subsystems(self) -> Mapping[str, Network]:
        """X, CP and Y as networks of their own."""
        return MappingProxyType(self._subsystems)

    def replace(
        self,
        *,
        source: Terminals = None,
        target: Terminals = None,
        all_targets: bool = False,
        time_years: float | None = None,
        reliability: float | None = None,
        failures_per_100km_year: float | None = None,
        failed: Terminals = None,
        switching_hours: float | None = None,
        remote_switching_hours: float | None = None,
        momentary_minutes: float | None = None,
        needs: Literal["any", "all"] | None = None,
    ) -> Self:
        """A copy with another horizon, a law for the groups that have none, or some parts out of service.

        Parameters
        ----------
        source, target, all_targets
            Not allowed, since a station always runs from X to Y.
        time_years, reliability, failures_per_100km_year, failed
            As in `Network.replace`. `failed` takes names as `components` has them, such as "X.signal".
        switching_hours, remote_switching_hours, momentary_minutes : float, optional
            The times that `supply` uses, as in `Network`, in place of the model's own.
        needs : {"any", "all"}, optional
            What an end made of groups needs, in place of the station's own.

        Returns
        -------
        Station
            The copy. This station stays as it is.

        Raises
        ------
        InputError
            If a terminal is given, or `failed` names something unknown or a mere joint between the parts.

        Examples
        --------
        >>> station = Station(x={"switch": 0.98, "signal": 0.93}, cp=0.999, y={"track": 0.94})
        >>> station.replace(failed="X.signal").cables["X.signal"].out_of_service
        True
        """
        if source is not None or target is not None or all_targets:
            raise InputError("a station always runs from X to Y, so it takes no source or target")
        fallback = fallback_law(reliability, failures_per_100km_year)
        names, nodes = self._named(failed)
        inner = {
            f"{label}.{node}": node
            for label, end in (("X", self._x), ("Y", self._y))
            if isinstance(end, Network)
            for node in end._all_nodes
        }
        within_parts = {name for part in self._subsystems.values() for name in part.components}
        joints = [node for node in nodes if node not in inner]
        joints += [name for name in names if name not in within_parts]
        if joints:
            raise InputError(
                f"{joints[0]!r} only joins the station's parts; take a group or CP out of service"
            )

        def filled(end: CheckedEnd, label: str) -> End:
            if isinstance(end, Network):
                own_names = [name for name in end.components if f"{label}.{name}" in names]
                own_nodes = [inner[str(node)] for node in nodes if str(node).startswith(f"{label}.")]
                return end.replace(**fallback, failed=[*own_names, *own_nodes])
            return {group: cable(given, f"{label}.{group}") for group, given in end.items()}

        def cable(given: Properties, name: str) -> Properties:
            if name in names:
                given = given | {"out_of_service": True}
            return given if self._components[name].law else given | fallback

        other = type(self)(
            filled(self._x, "X"),
            cable(self._cp, "CP"),
            filled(self._y, "Y"),
            needs=self._needs if needs is None else needs,
            types=self._own_types,
            name=self.name,
            time_years=self.time_years if time_years is None else time_years,
        )
        other._origin = self._origin
        other._switching = self._switching | times_given(
            switching_hours, remote_switching_hours, momentary_minutes
        )
        return other

    def _rebuilt(self, types: Types, given: Edit) -> Self:
        def types_for(own: Types) -> Types:
            return {name: new for name, new in types.items() if name in own or name not in self._types}

        def changed(end: CheckedEnd, label: str) -> End:
            def given_within(part: Component) -> Properties:
                return given(dataclasses.replace(part, name=f"{label}.{part.name}"))

            if isinstance(end, Network):
                return end._rebuilt(types_for(end.types), given_within)
            return {group: given(self._cables[f"{label}.{group}"]) for group in end}

        other = type(self)(
            changed(self._x, "X"),
            given(self._cables["CP"]),
            changed(self._y, "Y"),
            needs=self._needs,
            types={**self._own_types, **types_for(self._own_types)},
            name=self.name,
            time_years=self.time_years,
        )
        other._origin, other._switching = self._origin, self._switching
        return other

    def add_type(self, name: str, **properties: object) -> None:
        """Raise InputError: a station takes its types when it is made, as `types`."""
        raise InputError("a station cannot be added to: pass its types to Station(...)")

    def _add(self, kind: Kind, name: str, given: Properties, ends: tuple[Hashable, ...]) -> None:
        if self._sealed:
            raise InputError(_SEALED)
        super()._add(kind, name, given, ends)

    def _add_cables(self, cables: Stated) -> None:
        raise InputError(_SEALED)

    def _end(self, key: str, end: End) -> CheckedEnd:
        """The checked groups, or a copy of the network with the station's horizon."""
        with at(key):
            if isinstance(end, Network):
                end._check()
                return end.replace(time_years=self.time_years)
            if not isinstance(end, Mapping) or not end:
                raise InputError(f"an end is one or more named cable groups, or a network, not {end!r}")
            groups = {}
            for group, cables in end.items():
                with at(f"group {group!r}"):
                    groups[text("the name", group)] = _cable_properties(cables)
            return groups

    def _blank(self, label: str, start: Hashable, end: Hashable) -> Network:
        net = Network([start], [end], name=label, time_years=self.time_years)
        net._add_types(self._own_types)
        return net

    def _subsystem(self, label: str, end: CheckedEnd, start: str, stop: str) -> Network:
        """An end as a network, its names behind `label`. Groups lie in parallel, or in series for "all"."""
        if isinstance(end, Network):
            net = Network(name=label, time_years=self.time_years)
            chain(net, [end], [f"{label}."])
            return net
        net = self._blank(label, start, stop)
        route = [start, *(f"{label}{place}" for place in range(1, len(end))), stop]
        for place, (group, given) in enumerate(end.items()):
            ends = (start, stop) if self._needs == "any" else (route[place], route[place + 1])
            with at(f"{label.lower()}: group {group!r}"):
                net._add("cable", f"{label}.{group}", given, ends)
        net._check()
        return net


def _origin_of_ends(ends: Mapping[str, End]) -> Origin:
    """What the ends' registers say beyond their cables, with the names that the station gives those."""
    origins = {label: end._origin for label, end in ends.items() if isinstance(end, Network)}
    dates = {origin.as_of for origin in origins.values()} - {None}
    return Origin(
        as_of=dates.pop() if len(dates) == 1 else None,
        removed=[
            cable._replace(name=cable.name and f"{label}.{cable.name}")
            for label, origin in origins.items()
            for cable in origin.removed
        ],
        undated=[f"{label}.{name}" for label, origin in origins.items() for name in origin.undated],
    )


def _checked_types(types: object) -> dict[str, Properties]:
    holder = Network()
    holder._add_types(types)
    return holder._types


def _cable_properties(value: object) -> Properties:
    return checked(value if isinstance(value, Mapping) else {"reliability": value}, GROUP_KEYS)
