/** What Redis takes for a piece beside its bytes. */
const OVERHEAD_BYTES = 512;
/** An owner's loose pieces go when they have sent none for this long. */
const LOOSE_MS = 600_000;
/** A script that has dropped this many pieces leaves the rest to the next, since Redis does nothing else meanwhile. */
const MOST_DROPPED = 5000;

/**
 * A piece stays while it has `users`, the uploads that name it. Until the first comes it is loose. Loose pieces have a
 * budget, past which whoever has most loses their oldest.
 */
export const pieces = `
local dropped = 0
local function hasDroppedEnough() return dropped >= ${MOST_DROPPED} end

local function countLoose(owner, bytes)
  if call('INCRBY', key('loose', 'bytes'), bytes) <= 0 then call('DEL', key('loose', 'bytes')) end
  if tonumber(call('ZINCRBY', key('loose'), bytes, owner)) > 0 then return end
  call('ZREM', key('loose'), owner)
  call('ZREM', key('loose', 'expiry'), owner)
end

local function dropOldestLoose(owner)
  local digest = call('ZPOPMIN', key('owner', owner, 'loose'))[1]
  if not digest then return false end
  countLoose(owner, -call('HGET', key('piece', owner, digest), 'weight'))
  call('UNLINK', key('piece', owner, digest))
  dropped = dropped + 1
  return true
end

local function expireLoose()
  for _, owner in ipairs(call('ZRANGEBYSCORE', key('loose', 'expiry'), '-inf', now, 'LIMIT', 0, 100)) do
    while not hasDroppedEnough() and dropOldestLoose(owner) do end
  end
end

-- Calls 'visit' with each distinct digest, its piece's key, and how often it is named.
local function eachPiece(owner, digests, visit)
  local order, counts = {}, {}
  for digest in string.gmatch(digests, string.rep('.', 64)) do
    if not counts[digest] then order[#order + 1] = digest end
    counts[digest] = (counts[digest] or 0) + 1
  end
  for _, digest in ipairs(order) do visit(digest, key('piece', owner, digest), counts[digest]) end
end

-- What the pieces that are here take in Redis, how many bytes they unpack to, and the digests of the rest.
local function surveyPieces(owner, digests)
  local weight, size, missing = 0, 0, {}
  eachPiece(owner, digests, function(digest, piece, count)
    local found = fields(piece, 'weight', 'size')
    if found.size then weight, size = weight + found.weight, size + count * found.size
    else missing[#missing + 1] = digest end
  end)
  return weight, size, missing
end

local function holdPieces(owner, digests)
  local claimed = 0
  eachPiece(owner, digests, function(digest, piece)
    if call('HINCRBY', piece, 'users', 1) > 1 then return end
    call('ZREM', key('owner', owner, 'loose'), digest)
    claimed = claimed + call('HGET', piece, 'weight')
  end)
  if claimed > 0 then countLoose(owner, -claimed) end
end

local function releasePieces(owner, digests)
  eachPiece(owner, digests, function(_, piece)
    if call('HINCRBY', piece, 'users', -1) <= 0 then call('UNLINK', piece) end
    dropped = dropped + 1
  end)
end
`;

export const pieceScripts = {
  /** Arguments: owner, digest, unpacked size, bytes, and the room for loose pieces: the owner's, and everyone's. */
  putPiece: `
local owner, digest, weight = ARGV[1], ARGV[2], #ARGV[4] + ${OVERHEAD_BYTES}
local piece = key('piece', owner, digest)
if call('EXISTS', piece) == 1 then return end
call('HSET', piece, 'bytes', ARGV[4], 'size', ARGV[3], 'weight', weight)
call('ZADD', key('owner', owner, 'loose'), now, digest)
call('ZADD', key('loose', 'expiry'), now + ${LOOSE_MS}, owner)
countLoose(owner, weight)
while tonumber(call('ZSCORE', key('loose'), owner) or 0) > tonumber(ARGV[5]) and dropOldestLoose(owner) do end
while tonumber(call('GET', key('loose', 'bytes')) or 0) > tonumber(ARGV[6]) do
  if not dropOldestLoose(call('ZREVRANGE', key('loose'), 0, 0)[1]) then return end
end`,
};
