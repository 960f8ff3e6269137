# Runs the files in $datagen_folder, and keeps V8's compiled code below $datagen_cache.

# V8 reserves 32 GiB of addresses as it starts, and crashes without them. It never fills them.
datagen_addresses=$(ulimit -v 2>/dev/null)
case $datagen_addresses in '' | *[!0-9]*) ;; *)
  [ "$datagen_addresses" -ge 34000000 ] ||
    datagen_fail "cannot start under ulimit -v $datagen_addresses: it reserves 34000000 kB of address space, though it uses little
  raise the limit with ulimit -v unlimited; a cgroup can limit the memory in use" ;;
esac

# Settings meant for the user's own Deno and Node programs would load code or send traces.
unset DENO_COMPAT DENO_CONDITIONS DENO_COVERAGE_DIR NODE_OPTIONS OTEL_DENO
export DATAGEN_EXECUTABLE DENO_NO_PACKAGE_JSON=1 DENO_NO_UPDATE_CHECK=1 ORT_DISABLE_TELEMETRY=1
# V8's code cache is an SQLite file, which the nodes of a cluster cannot share over a network.
export DENO_DIR="$datagen_cache/cache/${SLURMD_NODENAME:-local}"
exec "$datagen_folder/datagen" run --quiet --allow-all --cached-only '@V8_FLAGS@' \
  --config "$datagen_folder/deno.json" "$datagen_folder/main.js" "$@"
