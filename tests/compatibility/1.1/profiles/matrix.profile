cminus-profile 1
source 1094627737
function trace shape 737992602 calls 1
    branch 12:15 counts 1, 3
function main shape 2649737945 calls 1
end
