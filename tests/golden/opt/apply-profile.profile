cminus-profile 1
source 51785465
function sign shape 933540270 calls 4
    branch 0:0 counts 2, 2
function main shape 1780725513 calls 1
    branch 0:0 counts 3, 1
end
