"""Places on an SFTP server.

`client` turns the operations on a place into the requests of `protocol`. They travel through
OpenSSH's `ssh` program (`openssh`), or else through the paramiko library (`paramiko_channel`).
"""
