#!/bin/bash
# A throw-away Slurm of one node, on loopback, without systemd. Needs root.
#   local-slurm.sh start FOLDER [accounting]
#   export SLURM_CONF=FOLDER/slurm.conf PATH=FOLDER/bin:$PATH
#   local-slurm.sh stop FOLDER
# A job in the partition `urgent` preempts those in `test` for good, and those in `requeue` for a
# while. With accounting there is also a cluster `far`, whose jobs stay pending.
set -euo pipefail
folder=${2:?usage: local-slurm.sh start|stop FOLDER [accounting]}
accounting=${3:-}
host=$(hostname -s)
export SLURM_CONF=$folder/slurm.conf
# The two kinds can run side by side.
if [[ $accounting ]]; then port=16827; else port=16817; fi
database_port=$((port + 4))

# Only a live process that this folder's pid file names, and that is that daemon, counts as ours.
# Sets $pid.
running() {
    pid=$(cat "$folder/$1.pid" 2> /dev/null) &&
        [[ $(ps -o stat=,comm= -p "$pid") =~ ^[^Z][^\ ]*\ +${1##*/} ]]
}

wait_until() {
    for _ in $(seq 300); do
        eval "$1" && return
        sleep 0.2
    done
    return 1
}

fail() {
    tail "$folder"/*.log >&2
    exit 1
}

# configure NAME FOLDER PORT
configure() {
    mkdir -p "$2"/{state,spool}
    cat > "$2/slurm.conf" << CONF
ClusterName=$1
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=$3
SlurmdPort=$(($3 + 1))
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.sock
StateSaveLocation=$2/state
SlurmdSpoolDir=$2/spool
SlurmctldPidFile=$2/slurmctld.pid
SlurmdPidFile=$2/slurmd.pid
SlurmctldLogFile=$2/slurmctld.log
SlurmdLogFile=$2/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
PreemptType=preempt/partition_prio
PreemptMode=CANCEL
ReturnToService=2
MinJobAge=3600
KillWait=5
EnforcePartLimits=ALL
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=DEFAULT Nodes=ALL MaxTime=INFINITE State=UP
PartitionName=test Default=YES
PartitionName=requeue PreemptMode=REQUEUE
PartitionName=urgent PriorityTier=2
CONF
    [[ $accounting ]] || return 0
    cat >> "$2/slurm.conf" << CONF
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort=$database_port
AccountingStoragePass=$folder/munge.sock
CONF
}

start_accounting() {
    local database=(--no-defaults --user=root --datadir="$folder/database" --innodb-log-file-size=8M)
    export MYSQL_UNIX_PORT=$folder/mariadbd.sock
    mariadb-install-db "${database[@]}" --skip-test-db &> "$folder/mariadbd.log"
    mariadbd "${database[@]}" --skip-networking --socket="$MYSQL_UNIX_PORT" \
        --innodb-flush-log-at-trx-commit=0 --pid-file="$folder/mariadbd.pid" &>> "$folder/mariadbd.log" &
    wait_until '[[ -S $MYSQL_UNIX_PORT ]]' || fail
    install --mode=600 /dev/stdin "$folder/slurmdbd.conf" << CONF
DbdHost=$host
DbdPort=$database_port
CommunicationParameters=NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.sock
PidFile=$folder/slurmdbd.pid
LogFile=$folder/slurmdbd.log
StorageType=accounting_storage/mysql
StorageHost=localhost
StorageUser=root
CONF
    slurmdbd
    wait_until 'sacctmgr list cluster &> /dev/null' || fail
    configure far "$folder/far" $((port + 2))
    SLURM_CONF=$folder/far/slurm.conf slurmctld -c
    wait_until 'squeue --clusters=far &> /dev/null' || fail
}

start() {
    # The daemons listen on whatever address the host's name has, so they may need another name.
    if [[ $(getent ahostsv4 "$host" | awk 'NR == 1 { print $1 }') != 127.0.0.1 ]]; then
        if [[ $host != localhost ]] && unshare --uts true; then
            exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$0" start "$folder" "$accounting"
        fi
        echo "$host must resolve to 127.0.0.1, so that Slurm listens on loopback only" >&2
        exit 1
    fi
    configure test "$folder" $port
    # Snakemake's jobstep plugin drops SLURM_CONF before it calls srun.
    mkdir "$folder/bin"
    printf '#!/bin/sh\nSLURM_CONF=%s exec %s "$@"\n' "$SLURM_CONF" "$(command -v srun)" > "$folder/bin/srun"
    chmod +x "$folder/bin/srun"
    mungekey --create --keyfile "$folder/munge.key"
    munged --key-file="$folder/munge.key" --socket="$folder/munge.sock" \
        --pid-file="$folder/munged.pid" --log-file="$folder/munged.log" --seed-file="$folder/munged.seed"
    [[ -z $accounting ]] || start_accounting
    slurmctld -c
    slurmd -c
    wait_until '[[ $(sinfo -h -o %T 2> /dev/null) == idle ]]' || fail
}

stop() {
    if running slurmctld; then
        scancel --user=root || true
        wait_until '[[ -z $(squeue -h) ]]' || true
    fi
    for daemon in slurmd slurmctld far/slurmctld slurmdbd mariadbd munged; do
        running $daemon || continue
        kill "$pid"
        wait_until "! running $daemon" || kill -9 "$pid"
    done
}

case $1 in
    start | stop) "$1" ;;
    *) exit 2 ;;
esac
