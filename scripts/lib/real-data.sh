# shellcheck shell=bash
# Makes NETKIN_DATA absolute, and unsets it if it names no folder. Source it before leaving the caller's folder.

if [ -d "${NETKIN_DATA:-}" ]; then
    NETKIN_DATA=$(cd "$NETKIN_DATA" && pwd)
else
    unset NETKIN_DATA
fi
