"""Make a deployment, add to it, and revoke units."""

import fcntl
import os
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import msgspec

from goldenhour.errors import InputError, NotFoundError
from goldenhour.region.load import whole_region
from goldenhour_host.access import certificates, kits
from goldenhour_host.access.broker_settings import write_broker_settings
from goldenhour_host.access.deployment import PASSWORD_FILE, Deployment, manifest_file, read_manifest
from goldenhour_host.access.files import make_private_folder, write_private
from goldenhour_host.access.manifest import Manifest, Node, RegionEntry, check_id, console_origin
from goldenhour_host.access.passwords import hash_for_brokers, new_password


def provision(
    folder: Path,
    region_id: str,
    units: Sequence[str],
    hosts: Sequence[str] = (),
    port: int | None = None,
    *,
    listen: str | None = None,
    nodes: Sequence[Node] = (),
    consoles: Sequence[str] = (),
    region: Path | None = None,
    reissue: Sequence[str] = (),
    reissue_control: bool = False,
) -> Deployment:
    """Add a region and units to the deployment in `folder`. What is not given stays as it is.

    A new deployment is one broker at 127.0.0.1:8883. Units connect to the first of `hosts`, or to a cluster's
    `nodes`. `consoles` puts a control beside each node, until the nodes are one again. `region` is a region's file
    or folder, to be copied into each kit. A revoked unit stays revoked unless it is in `reissue`, which gives a unit a
    new password.
    """
    folder = folder.resolve()
    check_id("region", region_id)
    for unit in [*units, *reissue]:
        check_id("unit", unit)
    if region and not region.exists():
        raise InputError(f"{region}: no such file or folder")
    origins = tuple(map(console_origin, consoles))
    if not manifest_file(folder).exists():
        trial = _new_manifest()  # Bad input should not leave even a folder.
        _place_broker(trial, hosts, port, listen, nodes)
        trial.check_consoles(origins)
    with _editing(folder):
        manifest = read_manifest(folder) if manifest_file(folder).exists() else _new_manifest()
        deployment = Deployment(folder, manifest, region_id)
        control_password = _admit_control(deployment, reissue_control)
        for fleet in manifest.regions.values() if len(nodes) == 1 else ():
            fleet.consoles = ()
        deployment.fleet.consoles = origins or deployment.fleet.consoles
        _place_broker(manifest, hosts, port, listen, nodes)
        passwords = _admit_units(deployment.fleet, units, reissue)
        if region:
            region = whole_region(region).resolve()
            deployment.fleet.region_name = region.name
        _check_kits(deployment)
        _certify(deployment)
        _write_kits(deployment, control_password, passwords, region)
        _save(deployment)
    return deployment


def revoke(folder: Path, region_id: str, units: Sequence[str]) -> Deployment:
    """Take these units' credentials away. A running broker drops them when it reloads."""
    read_manifest(folder)
    with _editing(folder):
        deployment = Deployment.open(folder, region_id)
        fleet = deployment.fleet
        _check_known(fleet, units)
        for unit in units:
            if fleet.units.pop(unit, None):
                fleet.revoked.append(unit)
        _save(deployment)
        for unit in units:
            (deployment.unit_folder(unit) / PASSWORD_FILE).unlink(missing_ok=True)
    return deployment


@contextmanager
def _editing(folder: Path) -> Iterator[None]:
    """One run at a time, or a unit added in one could undo a revocation in another."""
    try:
        make_private_folder(folder)
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)
    except OSError as error:
        cause = "not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{error.filename or folder}: {cause}") from None


def _new_manifest() -> Manifest:
    return Manifest("goldenhour-deployment-1", route_password=secrets.token_hex(24))


def _place_broker(
    manifest: Manifest, hosts: Sequence[str], port: int | None, listen: str | None, nodes: Sequence[Node]
) -> None:
    if port is not None and len(nodes or manifest.nodes) > 1:
        raise InputError("a cluster takes its ports from its nodes: leave out --port")
    manifest.hosts = tuple(hosts) or manifest.hosts
    manifest.listen = listen or manifest.listen
    if nodes:
        manifest.nodes = tuple(nodes)
    elif len(manifest.nodes) == 1:
        only = manifest.nodes[0]
        manifest.nodes = (Node(hosts[0] if hosts else only.host, only.port if port is None else port),)
    manifest.check()


def _admit_control(deployment: Deployment, reissue: bool) -> str | None:
    regions = deployment.manifest.regions
    if deployment.region_id in regions and not reissue:
        return None
    password = new_password()
    hashes = hash_for_brokers(password)
    regions.setdefault(deployment.region_id, RegionEntry(hashes)).control = hashes
    return password


def _admit_units(fleet: RegionEntry, units: Sequence[str], reissue: Sequence[str]) -> dict[str, str]:
    _check_known(fleet, reissue)
    new = [unit for unit in units if unit not in fleet.units and unit not in fleet.revoked]
    passwords = {unit: new_password() for unit in [*new, *reissue]}
    fleet.units |= {unit: hash_for_brokers(password) for unit, password in passwords.items()}
    fleet.revoked = [unit for unit in fleet.revoked if unit not in reissue]
    return passwords


def _check_known(fleet: RegionEntry, units: Sequence[str]) -> None:
    for unit in units:
        if unit not in fleet.units and unit not in fleet.revoked:
            raise NotFoundError(f"unit {unit!r} has not been provisioned in this region")


def _check_kits(deployment: Deployment) -> None:
    """Find a broken settings file before anything is written."""
    for pattern in ("*/control/control.toml", "*/units/*/gateway.toml"):
        for path in (deployment.folder / "regions").glob(pattern):
            kits.read_settings(path)


def _certify(deployment: Deployment) -> None:
    hosts, now = deployment.manifest.certified_hosts, datetime.now(UTC)
    try:
        if not manifest_file(deployment.folder).exists():
            authority = certificates.make_authority()
            write_private(deployment.ca_key_file, authority.key)
            write_private(deployment.ca_file, authority.certificate)
        elif deployment.cert_file.exists() and certificates.still_serves(deployment.cert_file.read_bytes(), hosts, now):
            return
        authority = certificates.KeyPair(deployment.ca_file.read_bytes(), deployment.ca_key_file.read_bytes())
        issued = certificates.issue_for_broker(authority, hosts, now)
    except ValueError:
        files = f"{deployment.cert_file}, {deployment.ca_file} or {deployment.ca_key_file}"
        raise InputError(f"{files} is damaged: restore it from a backup") from None
    write_private(deployment.key_file, issued.key)
    write_private(deployment.cert_file, issued.certificate)


def _write_kits(
    deployment: Deployment, control_password: str | None, passwords: dict[str, str], region: Path | None
) -> None:
    """Every region's kits follow the brokers' addresses. A kit that has been moved away is not made again."""
    if region:
        kits.keep_region(deployment, region)
    for region_id, fleet in deployment.manifest.regions.items():
        view = Deployment(deployment.folder, deployment.manifest, region_id)
        ours = region_id == deployment.region_id
        new_region = ours and region is not None
        password = control_password if ours else None
        if password or view.control_config.exists():
            kits.write_control_kit(view, password, new_region)
        for unit in fleet.units:
            password = passwords.get(unit) if ours else None
            if password or view.gateway_config(unit).exists():
                kits.write_unit_kit(view, unit, password, new_region)


def _save(deployment: Deployment) -> None:
    write_private(manifest_file(deployment.folder), msgspec.json.format(msgspec.json.encode(deployment.manifest)))
    write_broker_settings(deployment)
