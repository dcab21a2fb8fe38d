# Snakemake reads this by itself. With the first two, a killed run resumes with the same command.
rerun-incomplete: true
nolock: true # the Snakefile takes a lock that ends with the process
scheduler: greedy # jobs are alike, and the default solver takes longer than it saves

# Each job's param names its series and holds a hash of its code. The trigger `code` would refit
# everything when a script is merely touched, and `input` would rerun each outdated job twice.
rerun-triggers: [mtime, params]

# Not `source-cache`, which needs a home folder that can be written to.
shared-fs-usage: [input-output, persistence, software-deployment, sources, storage-local-copies]
