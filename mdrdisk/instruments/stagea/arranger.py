"""A STAGEA plays an ordinary song through its XG sounds, on the song's own channels."""

from mdrdisk.instruments.electone.xg_arranger import OrganArranger

ARRANGER = OrganArranger()
