"""Hands over RDKit's molecules. It is imported only when the user has given some, or SMILES."""

from __future__ import annotations

import functools
import importlib.util
from typing import Any, Sequence

from . import _core
from ._errors import InputError, warn

# Between them, these have every field that the decoder of pickles must read or skip.
PROBES = ("[13CH3][C@H]([O-])/C=C/c1cc[nH+]o1", "N#C[CH2]", "[Cu-3]<-N.[2H]O")


def is_molecule(item: Any) -> bool:
    return hasattr(item, "GetNumAtoms")


def parses_smiles_itself() -> bool:
    """Versions of RDKit differ a little. If the user's is another than lode's, it parses the
    SMILES, so that they give the same as the user's molecules."""
    if importlib.util.find_spec("rdkit") is None:
        return True
    import rdkit

    return bool(rdkit.__version__ == _core.rdkit_version)


def parse_smiles(smiles: str) -> Any:
    """None if it is invalid. RDKit would stop at an odd character without an error."""
    from rdkit import Chem, rdBase

    atoms = smiles.strip().partition(" |")[0]
    if not atoms or not all("!" <= character <= "~" for character in atoms):
        return None
    silence = rdBase.BlockLogs()
    molecule = Chem.MolFromSmiles(smiles.strip())
    del silence
    return molecule


def add_slowly(batch: _core.GraphBatch, molecule: Any) -> None:
    atoms = map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms()))
    bonds = map(molecule.GetBondWithIdx, range(molecule.GetNumBonds()))
    batch.add_molecule(
        [(a.GetAtomicNum(), a.GetFormalCharge(), a.GetIsAromatic()) for a in atoms],
        [(b.GetBeginAtomIdx(), b.GetEndAtomIdx(), int(b.GetBondType())) for b in bonds],
    )


@functools.cache
def can_decode_pickles() -> bool:
    """Whether this RDKit's pickles are laid out as the decoder expects."""
    for molecule in map(parse_smiles, PROBES):
        batch = _core.GraphBatch()
        add_slowly(batch, molecule)
        if not batch.add_pickle(molecule.ToBinary(0), True) or not batch.are_alike():
            return False
    return True


def add_molecule(batch: _core.GraphBatch, item: Any) -> str:
    """Returns why the item is invalid, or nothing."""
    from rdkit import Chem

    molecule = parse_smiles(item) if isinstance(item, str) else item
    if not is_molecule(molecule):
        return f"RDKit rejects {item!r}" if isinstance(item, str) else f"{item!r} is no molecule"
    is_fast = can_decode_pickles()
    if is_fast and batch.add_pickle(molecule.ToBinary(0), isinstance(item, str)):
        return ""
    molecule = Chem.Mol(molecule)
    try:
        Chem.SanitizeMol(molecule)
    except ValueError as error:
        return f"RDKit rejects it ({error})"
    if not (is_fast and batch.add_pickle(molecule.ToBinary(0), True)):
        add_slowly(batch, molecule)
    return ""


def add_molecules(
    batch: _core.GraphBatch, items: Sequence[Any], ids: Sequence[Any], skips_invalid: bool
) -> list[int]:
    """Returns the positions of those that were added."""
    added = []
    for position, item in enumerate(items):
        if not (fault := add_molecule(batch, item)):
            added.append(position)
        elif not skips_invalid:
            raise InputError(f"graph {ids[position]}: {fault}; mend it, or give skip_invalid=True")
    if len(added) < len(items):
        warn(f"skipped {len(items) - len(added)} of the molecules, which are invalid")
    return added
