# What a cluster needs beyond its profile; see docs/cluster.md. Included after the rules.

from inertial_abp.engine.executors import extend_executors

extend_executors()

# A group asks for the sum of its jobs' runtimes, so one that the user states is not put in a group.
for name, stated in workflow.resource_settings.overwrite_resources.items():
    if "runtime" in stated and workflow.is_rule(name):
        workflow.get_rule(name).group = None
