# What `offline` makes in place of the results that need a download.


use rule fig5 as offline_gain with:
    input:
        GAINS.with_users(OFFLINE),
    output:
        **figure("offline_gain", "Offline"),
    log:
        "logs/draw/offline_gain.log",
    localrule: True


use rule table1 as offline_networks with:
    input:
        expand(NETWORK, network=list(dict.fromkeys(SYNTHETIC + OFFLINE))),
    output:
        **table("offline_networks", "Offline"),
    log:
        "logs/tabulate/offline_networks.log",
    localrule: True


use rule claims as claims_offline with:
    input:
        **evidence([]),
    output:
        **result("claims_offline", "Offline", "results", "csv", "md", shown="html"),
    log:
        "logs/judge/claims_offline.log",
    localrule: True
