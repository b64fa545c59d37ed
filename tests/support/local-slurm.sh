#!/bin/bash
# A throw-away Slurm of one node, on loopback, without systemd or accounting. Needs root.
#   local-slurm.sh start FOLDER; export SLURM_CONF=FOLDER/slurm.conf PATH=FOLDER/bin:$PATH
#   local-slurm.sh stop FOLDER
set -euo pipefail
folder=${2:?usage: local-slurm.sh start|stop FOLDER}
host=$(hostname -s)
export SLURM_CONF=$folder/slurm.conf

# Only a live process that this folder's pid file names, and that is that daemon, counts as ours.
running() {
    [[ -f $folder/$1.pid && $(ps -o stat=,comm= -p "$(< "$folder/$1.pid")") =~ ^[^Z][^\ ]*\ +$1 ]]
}

wait_until() {
    for _ in $(seq 150); do
        eval "$1" && return
        sleep 0.2
    done
    return 1
}

configure() {
    mkdir -p "$folder"/{state,spool,bin}
    mungekey --create --keyfile "$folder/munge.key"
    cat > "$SLURM_CONF" << CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.sock
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
AccountingStorageType=accounting_storage/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
MinJobAge=3600
KillWait=5
EnforcePartLimits=ALL
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=8000
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF
    # Snakemake's jobstep plugin drops SLURM_CONF before it calls srun.
    printf '#!/bin/sh\nSLURM_CONF=%s exec %s "$@"\n' "$SLURM_CONF" "$(command -v srun)" > "$folder/bin/srun"
    chmod +x "$folder/bin/srun"
}

start() {
    # The daemons listen on whatever address the host's name has.
    if [[ $(getent ahostsv4 "$host" | awk 'NR == 1 { print $1 }') != 127.0.0.1 ]]; then
        echo "$host must resolve to 127.0.0.1, so that Slurm listens on loopback only" >&2
        exit 1
    fi
    configure
    munged --key-file="$folder/munge.key" --socket="$folder/munge.sock" \
        --pid-file="$folder/munged.pid" --log-file="$folder/munged.log" --seed-file="$folder/munged.seed"
    slurmctld -c
    nice slurmd -c
    wait_until '[[ $(sinfo -h -o %T 2> /dev/null) == idle ]]' || { tail "$folder"/*.log >&2; exit 1; }
}

stop() {
    if running slurmctld; then
        scancel --partition=test || true
        wait_until '[[ -z $(squeue -h) ]]' || true
    fi
    for daemon in slurmd slurmctld munged; do
        running $daemon || continue
        pid=$(< "$folder/$daemon.pid")
        kill "$pid"
        wait_until "! running $daemon" || kill -9 "$pid"
    done
}

case $1 in
    start | stop) "$1" ;;
    *) exit 2 ;;
esac
