"""The optional packages that some features need, and the command that installs them."""

# The names in each extra of pyproject.toml. The advice names them and not the extra, because
# `dcc-core` on PyPI is not this project.
PACKAGES = {
    "sympy": ("sympy",),
    "fast": ("numpy",),
    "s3": ("fsspec", "s3fs"),
    "sftp": ("fsspec", "paramiko"),
    "dask": ("dask[distributed]",),
}


def install_command(*extras: str) -> str:
    """Return the command that installs the packages of these extras, in any shell.

    >>> print(install_command("s3", "sftp"))
    pip install fsspec s3fs paramiko
    >>> print(install_command("dask"))
    pip install "dask[distributed]"
    """
    names = dict.fromkeys(name for extra in extras for name in PACKAGES[extra])
    # zsh needs quotes round brackets, and cmd.exe knows only double quotes.
    return " ".join(["pip install", *(f'"{name}"' if "[" in name else name for name in names)])
